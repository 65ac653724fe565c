import { type Fault, type Place, quote } from '../../../schemas/fault.js';
import type { Wrapper } from './dialect.js';

export type Level = 'message' | 'group' | 'interchange';

/** A trailer's two elements, beside what they should be. */
export interface Control {
  readonly sentCount: string;
  readonly count: number;
  readonly unit: string;
  /** Undefined in a dialect whose trailers have none. */
  readonly sentReference: string | undefined;
  readonly reference: string;
}

const DIGITS = /^\d+$/;

/** Numbers are the same however they are padded. */
export function isSameReference(one: string, other: string): boolean {
  if (one === other) return true;
  return DIGITS.test(one) && DIGITS.test(other) && one.replace(/^0+/, '') === other.replace(/^0+/, '');
}

export function checkControl(level: Level, wrapper: Wrapper, control: Control, place: () => Place): Fault[] {
  const { sentCount, count, unit, sentReference, reference } = control;
  const faults: Fault[] = [];
  if (!isSameReference(sentCount, String(count))) {
    faults.push({
      code: `${level}-count-mismatch`,
      message: `${wrapper.trailer} counts ${quote(sentCount)} ${unit}, but the ${level} has ${count}`,
      place: { ...place(), element: '1' },
    });
  }
  if (sentReference !== undefined && !isSameReference(sentReference, reference)) {
    faults.push({
      code: `${level}-reference-mismatch`,
      message: `${wrapper.trailer} has the reference ${quote(sentReference)}, but ${wrapper.header} has ${quote(reference)}`,
      place: { ...place(), element: '2' },
    });
  }
  return faults;
}

export function missingTrailer(level: Level, wrapper: Wrapper, reference: string, found: string, place: Place): Fault {
  return {
    code: `missing-${level}-trailer`,
    message: `the ${level} ${quote(reference)} has no ${wrapper.trailer} before ${found}`,
    place,
    hint: 'It may have been cut off. Ask the sender to send it again.',
  };
}
