import { quote } from '../../../schemas/fault.js';
import { NumberText } from '../../../schemas/tree.js';
import { Decimal, MOST_DIGITS } from '../decimal.js';
import { numeralOf } from './spelled-number.js';
import { fail, isNode, type Plain, type Run, type Value } from './value.js';

export function toPlain(value: Value): Plain | undefined {
  if (!isNode(value)) return value;
  return fail('not-a-value', 'this is a group of values, where one is needed', 'go on with the path to one of them');
}

export function toText(value: Value): string | undefined {
  if (typeof value === 'string' || value === undefined) return value;
  const plain = toPlain(value);
  return plain instanceof NumberText ? plain.text : plain?.toString();
}

const NAME_THE_MARK = "name the decimal mark: number(x, ',') reads 1.234,5 and number(x, '.') reads 1,234.5";
const LONGEST_SPELLED = 2 * MOST_DIGITS;
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;
const POINT = 46;

/** Blank text is empty. EDI is read as its standard says, and other formats as people write, unless that is ambiguous. */
export function toNumber(value: Value, run: Run): Decimal | undefined {
  if (typeof value !== 'string' && (value === undefined || value instanceof Decimal)) return value;
  const text = toText(value) ?? '';
  const number = Decimal.parse(text);
  if (number !== undefined) {
    if (!run.isEdi && typeof value === 'string' && text.charCodeAt(text.length - 4) === POINT)
      doubtPoint(text, text, run);
    return number;
  }
  const trimmed = text.trim();
  if (trimmed === '') return undefined;
  if (run.format === 'edifact') return readNumber(trimmed.replace(',', '.'), text);
  if ((run.isEdi && run.format !== 'idoc') || text.length > LONGEST_SPELLED) return readNumber(trimmed, text);

  const [withPoint, withComma] = [numeralOf(text, '.'), numeralOf(text, ',')];
  if (withPoint === undefined || withComma === undefined || withPoint === withComma) {
    return readNumber(withPoint ?? withComma ?? trimmed, text);
  }
  if (!withPoint.includes('.')) failAsAmbiguous(text, withPoint, withComma);
  if (!run.isEdi) doubtPoint(withPoint, text, run);
  return readNumber(withPoint, text);
}

/** `1.234` is read with its decimal point, unless the record writes other numbers with a decimal comma. */
function doubtPoint(numeral: string, written: string, run: Run): void {
  if (MAYBE_THOUSANDS.test(numeral) && run.hasDecimalCommas)
    failAsAmbiguous(written, numeral, numeral.replace('.', ''));
}

function failAsAmbiguous(written: string, one: string, other: string): never {
  return fail('ambiguous-number', `${quote(written)} may be ${one} or ${other}`, NAME_THE_MARK);
}

/** Reads a numeral with a decimal point. A fault shows the text as it was `written`. */
export function readNumber(numeral: string, written: string): Decimal {
  const number = Decimal.parse(numeral);
  if (number !== undefined) return number;
  if (Decimal.isNumeral(numeral)) {
    const limit = `a number has at most ${MOST_DIGITS} digits, and an exponent of at most ${MOST_DIGITS}`;
    fail('number-too-large', `${quote(written)} is out of range`, limit);
  }
  return fail('not-a-number', `${quote(written)} is not a number`, hasMarks(written) ? NAME_THE_MARK : undefined);
}

/** Whether the text is digits with decimal or grouping marks, such as `1.234,5`. */
export function hasMarks(text: string): boolean {
  return /^[+-]?[.,]?\d[\d.,]*$/.test(text.trim());
}

export function toInteger(value: Value, run: Run): number | undefined {
  const number = toNumber(value, run);
  if (number === undefined) return undefined;
  return number.toInteger() ?? fail('not-an-integer', `${quote(number.toString())} is not a whole number in range`);
}

const FALSE = /^\s*false\s*$/i;

/** XML and CSV have no booleans, so the text `false` counts as false, and so does a spreadsheet's `FALSE`. */
export function isTrue(value: Value): boolean {
  if (typeof value === 'string') return value !== '' && !FALSE.test(value);
  if (value instanceof Decimal) return !value.isZero();
  if (value instanceof NumberText) return /^[^eE]*[1-9]/.test(value.text);
  return value !== undefined && value !== false;
}

export function toJson(value: Exclude<Value, undefined>): string {
  if (typeof value === 'string') return needsEscape(value) ? JSON.stringify(value) : `"${value}"`;
  if (value instanceof NumberText) return value.text;
  return isNode(value) ? value.json() : value.toString();
}

/** A loop, since on short texts it beats both a regular expression and `JSON.stringify`. */
function needsEscape(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code === 0x22 || code === 0x5c || code >= 0xd800) return true;
  }
  return false;
}
