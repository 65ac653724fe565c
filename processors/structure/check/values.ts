import { suggest } from '../../../schemas/config-error.js';
import { FaultError, quote } from '../../../schemas/fault.js';
import type { StructureNode, ValueType } from '../../../schemas/structure.js';
import { NumberText, type Scalar } from '../../../schemas/tree.js';
import { dateReaderFor } from '../../map/dates/reader.js';
import { zoneReaderFor } from '../../map/dates/zone.js';

/** What is wrong, without its place. */
export interface Complaint {
  readonly code: string;
  readonly message: string;
  readonly hint?: string | undefined;
}

export type ValueCheck = (value: Scalar) => Complaint | undefined;

const OFFSET = String.raw`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;
const DATE = String.raw`(-?(?:[1-9]\d{4,}|\d{4}))-(\d\d)-(\d\d)`;
const TIME = String.raw`(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)`;

/** XML Schema's lexical forms. */
const FORMS: Readonly<Record<Exclude<ValueType, 'text'>, readonly [form: RegExp, name: string, example: string]>> = {
  integer: [/^[+-]?\d+$/, 'a whole number', '42'],
  decimal: [/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/, 'a decimal number', '1234.5'],
  double: [/^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/, 'a number', '1.5E3'],
  boolean: [/^(?:true|false|[01])$/, 'a boolean', 'true, false, 1 or 0'],
  date: [new RegExp(`^${DATE}${OFFSET}$`), 'a date', '2026-03-12'],
  time: [new RegExp(`^${TIME}${OFFSET}$`), 'a time', '14:30:00'],
  timestamp: [new RegExp(`^${DATE}T${TIME}${OFFSET}$`), 'a timestamp', '2026-03-12T14:30:00+01:00'],
};

const DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function textOf(value: Scalar): string {
  return value instanceof NumberText ? value.text : String(value);
}

/** The check of a node's type and enumeration. Undefined if any value will do. */
export function compileValueCheck(node: StructureNode, takesComma = false): ValueCheck | undefined {
  const [type, listed] = [compileType(node, takesComma), compileEnumeration(node)];
  const check: ValueCheck | undefined = type && listed ? (value) => type(value) ?? listed(value) : (type ?? listed);
  return check && node.default !== undefined ? (value) => (value === '' ? undefined : check(value)) : check;
}

function compileType({ type = 'text', pattern, zone }: StructureNode, takesComma: boolean): ValueCheck | undefined {
  if (type === 'text') return undefined;
  const [form, name, example] = FORMS[type];
  const code = `not-a${type === 'integer' ? 'n' : ''}-${type}`;
  const refuse = (text: string, what: string, hint?: string): Complaint => ({
    code: type === 'decimal' || type === 'double' ? 'not-a-number' : code,
    message: `${quote(text)} is not ${what}`,
    hint,
  });

  if (type === 'date' || type === 'time' || type === 'timestamp') {
    const read = pattern === undefined ? undefined : dateReaderFor(pattern);
    const inZone = zone === undefined ? undefined : zoneReaderFor(zone);
    return (value) => {
      const text = textOf(value).trim();
      const found = read ? undefined : form.exec(text);
      if (found === null) return refuse(text, name, `expected ${example}; for another form, give the node a pattern`);
      if (found && !dayExists(found)) return refuse(text, `${name} that exists`);
      const iso = read ? read(text) : text;
      if (iso === undefined) return refuse(text, `${name} of the form ${quote(pattern ?? '')}`);
      if (!inZone || iso.includes('T24') || exists(iso, inZone)) return undefined;
      return refuse(text, `a time that exists in ${zone}`, 'the clocks were put forward over it');
    };
  }
  return (value) => {
    const text = textOf(value).trim();
    if (form.test(takesComma ? text.replace(',', '.') : text)) return undefined;
    const isNumber = value instanceof NumberText && type !== 'boolean';
    if (isNumber && (type !== 'integer' || /^-?\d+(?:\.0+)?(?:[eE]\+?\d+)?$/.test(text))) return undefined;
    return refuse(text, name, `expected a value such as ${example}`);
  };
}

function exists(iso: string, inZone: (iso: string) => string): boolean {
  try {
    inZone(iso);
    return true;
  } catch (error) {
    if (error instanceof FaultError) return false;
    throw error;
  }
}

function dayExists([, year, month, day]: RegExpExecArray): boolean {
  if (year === undefined) return true;
  const isLeap = +year % 4 === 0 && (+year % 100 !== 0 || +year % 400 === 0);
  const last = month === '02' && isLeap ? 29 : (DAYS[Number(month) - 1] ?? 0);
  return Number(day) >= 1 && Number(day) <= last;
}

function compileEnumeration({ type, values }: StructureNode): ValueCheck | undefined {
  if (values === undefined || values.length === 0) return undefined;
  const isNumeric = type === 'integer' || type === 'decimal' || type === 'double';
  const canonical = isNumeric ? plainNumber : type === 'boolean' ? plainBoolean : collapsed;
  const allowed = new Set(values.map(canonical));
  return (value) => {
    const text = textOf(value);
    if (allowed.has(text) || allowed.has(canonical(text))) return undefined;
    const hint = values.length <= 16 ? `choose from ${values.join(', ')}` : suggest(text.slice(0, 100), values);
    return { code: 'not-allowed-value', message: `${quote(text)} is not among the allowed values`, hint };
  };
}

function collapsed(text: string): string {
  return text.trim().replace(/[ \t\r\n]+/g, ' ');
}

function plainBoolean(text: string): string {
  return String(/^(?:true|1)$/.test(text.trim()));
}

/** Without the sign, zeros and mark that leave a number the same. */
function plainNumber(text: string): string {
  const [whole = '', fraction = ''] = text.trim().split(/[.,]/);
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  return `${whole.replace(/^(?:\+|(-))?0*/, '$1') || '0'}${end === 0 ? '' : `.${fraction.slice(0, end)}`}`;
}
