import { NumberText } from '../../../schemas/tree.js';
import { Decimal } from '../decimal.js';
import { hasMarks, toNumber, toPlain, toText } from './convert.js';
import { fail, type Run, type Value } from './value.js';

const ZONED_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;
/** As XML Schema and spreadsheets write them. */
const BOOLEANS = new Map([
  ['true', 'true'],
  ['1', 'true'],
  ['false', 'false'],
  ['0', 'false'],
]);

export function divide(dividend: Decimal, divisor: Decimal): Decimal {
  return divisor.isZero() ? fail('division-by-zero', 'division by zero') : dividend.dividedBy(divisor);
}

export function concatenate(left: string | undefined, right: string | undefined): string | undefined {
  return left === undefined ? right : left + (right ?? '');
}

function isNumber(value: Value): boolean {
  return value instanceof Decimal || value instanceof NumberText;
}

function looksNumeric(value: Value): boolean {
  return typeof value === 'string' && (Decimal.isNumeral(value.trim()) || hasMarks(value));
}

/** One side of `==`, as a number if either side is one, else as text. */
export function forEquality(value: Value, other: Value, run: Run): Decimal | string | undefined {
  if (other === undefined) return value === undefined ? undefined : '';
  if (typeof other === 'boolean' && typeof value === 'string') return BOOLEANS.get(value.trim().toLowerCase()) ?? value;
  return isNumber(value) || isNumber(other) ? toNumber(value, run) : toText(value);
}

/** One side of `<`. Two texts that look like numbers are numbers too, so that 9 comes before 10. */
export function forOrder(value: Value, other: Value, run: Run): Decimal | string | undefined {
  if (other === undefined) return undefined;
  const asNumbers = isNumber(value) || isNumber(other) || (looksNumeric(value) && looksNumeric(other));
  return asNumbers ? toNumber(toPlain(value), run) : toText(value);
}

export function areEqual(left: Decimal | string | undefined, right: Decimal | string | undefined): boolean {
  return left instanceof Decimal && right instanceof Decimal ? left.compare(right) === 0 : left === right;
}

/** NaN if a side is empty, which makes every ordering false. */
export function order(left: Decimal | string | undefined, right: Decimal | string | undefined): number {
  if (left instanceof Decimal && right instanceof Decimal) return left.compare(right);
  if (typeof left !== 'string' || typeof right !== 'string') return NaN;
  if (ZONED_TIME.test(left) && ZONED_TIME.test(right)) {
    const difference = Date.parse(left) - Date.parse(right);
    // Dates stop at milliseconds, so finer fractions under one offset are left to the text.
    if (difference || (difference === 0 && left.slice(0, 19) !== right.slice(0, 19))) return Math.sign(difference);
  }
  return left < right ? -1 : Number(left > right);
}
