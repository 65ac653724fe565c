import { bytesOf, type Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import type { ParseStep } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import { rejectForeignFormat, SIGNATURE_BYTES } from '../unknown-format.js';

/** Limits for a document or record that becomes one tree in memory. */
export const MOST_BYTES = 64_000_000;
export const MOST_VALUES = 5_000_000;

export const RECORDS_HINT =
  'Name the part that repeats in the parser’s `records` option. Each match is then a record, and the limit is for one.';

/** The one step of a document that is one record. `parse` may throw a {@link FaultError}. */
export function readWhole(
  content: Content,
  strict: boolean,
  parse: (bytes: Buffer, warnings: Fault[]) => ParsedRecord,
): ParseStep {
  if (content.size > MOST_BYTES) {
    const message = `the document has ${Math.ceil(content.size / 1e6)} MB, and the limit is ${MOST_BYTES / 1e6} MB`;
    return Rejection.of('too-large', message, {}, RECORDS_HINT);
  }
  const warnings: Fault[] = [];
  try {
    const record = parse(bytesOf(content), warnings);
    return strict && record.warnings.length > 0 ? new Rejection(record.warnings) : [record];
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    const { fault } = error;
    return rejectFault(content, fault.code === 'too-large' ? { ...fault, hint: RECORDS_HINT } : fault, warnings);
  }
}

/** A file of quite another kind is named as such. So is a guessed encoding, since a wrong guess can break the syntax. */
export function rejectFault(content: Content, fault: Fault, warnings: readonly Fault[]): Rejection {
  const guess = fault.code.startsWith('malformed') ? warnings.filter(({ code }) => code === 'guessed-encoding') : [];
  return rejectForeignFormat(content.slice(0, SIGNATURE_BYTES)) ?? new Rejection([fault, ...guess.slice(0, 1)]);
}
