import { quote } from '../../../schemas/fault.js';
import { NumberText, type Scalar } from '../../../schemas/tree.js';
import { dateReaderFor } from '../../map/dates/reader.js';
import { Decimal } from '../../map/decimal.js';
import { type FieldOptions, impliedDecimals, typeOf } from './field-options.js';

/** Why a field's text is no value of its type. */
export class Misfit {
  constructor(
    readonly code: string,
    readonly message: string,
    readonly hint?: string,
  ) {}
}

/** Undefined for a blank field. */
export type ValueReader = (text: string) => Scalar | Misfit | undefined;

export function valueReader(field: FieldOptions): ValueReader {
  const type = typeOf(field);
  if (type === 'text') return textReader(field);
  const read = type === 'date' ? dateReader(field.pattern ?? '') : numberReader(field, type === 'integer');
  return (text) => {
    const trimmed = text.trim();
    return trimmed === '' ? undefined : read(trimmed);
  };
}

function textReader({ trim = 'both' }: FieldOptions): ValueReader {
  if (trim === 'none') return (text) => (text.trim() === '' ? undefined : text);
  if (trim === 'start') return (text) => text.trimStart() || undefined;
  return trim === 'end' ? (text) => text.trimEnd() || undefined : (text) => text.trim() || undefined;
}

/** Programs that cannot leave a date blank fill it with zeros. */
const NO_DATE = /^0[0 ./:-]*$/;

function dateReader(pattern: string): ValueReader {
  const read = dateReaderFor(pattern);
  return (text) =>
    read(text) ??
    (NO_DATE.test(text)
      ? undefined
      : new Misfit('not-a-date', `${quote(text)} is not a date of the form ${quote(pattern)}`));
}

const DIGITS = /^\d+$/;
/** The digits 0 to 9 with a plus, with a minus, and with a minus as ASCII COBOL compilers write them. */
const OVERPUNCHES = '{ABCDEFGHI}JKLMNOPQRpqrstuvwxy';
const GROUPED = { '.': /^\d{1,3}(?:,\d{3})+(?:\.\d*)?$/, ',': /^\d{1,3}(?:\.\d{3})+(?:,\d*)?$/ };
const MAY_GROUP_THOUSANDS = /^[1-9]\d{0,2}[.,]\d{3}$/;

function numberReader(field: FieldOptions, isInteger: boolean): ValueReader {
  const decimals = impliedDecimals(field);
  // Where no point is expected, one before three digits may as well group thousands.
  const doubtsPoint = isInteger || (decimals !== 0 && decimals !== 3);
  return (text) => {
    const [sign, unsigned] = splitSign(text, field.sign);
    const numeral = DIGITS.test(unsigned) ? withPoint(unsigned, decimals) : unmarked(unsigned, field.mark, doubtsPoint);
    const number = numeral === undefined ? undefined : Decimal.parse(sign + numeral)?.toString();
    if (number === undefined) return new Misfit('not-a-number', `${quote(text)} is not a number`, hintFor(text, field));
    if (isInteger && number.includes('.')) return new Misfit('not-an-integer', `${quote(text)} is not a whole number`);
    return new NumberText(number);
  };
}

function splitSign(text: string, style: FieldOptions['sign']): [sign: string, unsigned: string] {
  const [first, last] = [text.charAt(0), text.charAt(text.length - 1)];
  if (style === 'overpunch' || style === 'leading-overpunch') {
    const index = OVERPUNCHES.indexOf(style === 'overpunch' ? last : first);
    if (index === -1) return ['', text];
    const digits = style === 'overpunch' ? `${text.slice(0, -1)}${index % 10}` : `${index % 10}${text.slice(1)}`;
    return [index < 10 ? '' : '-', digits];
  }
  if (style !== 'trailing' && (first === '-' || first === '+')) return [first, text.slice(1).trimStart()];
  if (style !== 'leading' && (last === '-' || last === '+')) return [last, text.slice(0, -1).trimEnd()];
  return ['', text];
}

function withPoint(digits: string, decimals: number): string {
  if (decimals === 0) return digits;
  const padded = digits.padStart(decimals + 1, '0');
  return `${padded.slice(0, -decimals)}.${padded.slice(-decimals)}`;
}

/** The numeral with a point and no grouping, or undefined if it is none or could be read in two ways. */
function unmarked(text: string, mark: FieldOptions['mark'], doubtsPoint: boolean): string | undefined {
  if (mark !== undefined) {
    const grouping = mark === '.' ? ',' : '.';
    if (text.includes(grouping)) {
      return GROUPED[mark].test(text) ? text.replaceAll(grouping, '').replace(',', '.') : undefined;
    }
  } else if ((doubtsPoint || text.includes(',')) && MAY_GROUP_THOUSANDS.test(text)) return undefined;
  return /^\d*[.,]\d*$/.test(text) ? text.replace(',', '.') : undefined;
}

function hintFor(text: string, { sign }: FieldOptions): string | undefined {
  if (/^[+-]?\d[\d.,]*[+-]?$/.test(text) && /[.,]/.test(text)) {
    return 'Name the field’s decimal mark: `mark: ","` reads 1.234,5 and `mark: "."` reads 1,234.5.';
  }
  return sign === undefined && /^\d+[{}A-Rp-y]$/.test(text)
    ? 'If the last character is a digit with a sign, set `sign: overpunch` on the field.'
    : undefined;
}
