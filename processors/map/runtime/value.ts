import { FaultError } from '../../../schemas/fault.js';
import type { Format, ParsedRecord, SourceNode } from '../../../schemas/record.js';
import { NumberText, type Scalar } from '../../../schemas/tree.js';
import { Decimal } from '../decimal.js';

/** A source's or a config's number stays a {@link NumberText} until something calculates with it. */
export type Plain = Scalar | Decimal;

/** One value. Undefined is *empty*, and a node stands for a container, which has no value of its own. */
export type Value = Plain | SourceNode | undefined;

/** What a variable holds, and what `$each` goes through. */
export type Values = Value | readonly Value[];

const DECIMAL_COMMA = /" ?-?(?:\d{1,3}(?:\.\d{3}){1,6},\d+|\d{1,20},(?:\d\d?|\d{4,}))-? ?"/;

/** The mapping of one record. */
export class Run {
  readonly format: Format;
  readonly isEdi: boolean;
  /** How often `$each` has repeated by count. */
  repeats = 0;
  private decimalCommas: boolean | undefined;

  constructor(readonly record: ParsedRecord) {
    this.format = record.format;
    this.isEdi = record.envelope !== undefined;
  }

  /** Whether some value of the record can only be a number with a decimal comma. */
  get hasDecimalCommas(): boolean {
    return (this.decimalCommas ??= DECIMAL_COMMA.test(this.record.json().toString()));
  }
}

export function isNode(value: Value): value is SourceNode {
  return typeof value === 'object' && !(value instanceof Decimal) && !(value instanceof NumberText);
}

export function isList(values: Values): values is readonly Value[] {
  return Array.isArray(values);
}

/** Rejects the record. The compiled mapping adds the place, at both ends. */
export function fail(code: string, message: string, hint?: string): never {
  throw new FaultError(hint === undefined ? { code, message, place: {} } : { code, message, place: {}, hint });
}
