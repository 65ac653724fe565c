import { bytesOf, type Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import type { ParseStep } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import { rejectForeignFormat, SIGNATURE_BYTES } from '../unknown-format.js';

/** Limits for a document that becomes one tree in memory. */
export const MOST_BYTES = 64_000_000;
export const MOST_VALUES = 5_000_000;

/** The one step of a document that is one record. `parse` may throw a {@link FaultError}. */
export function readWhole(
  content: Content,
  strict: boolean,
  parse: (bytes: Buffer, warnings: Fault[]) => ParsedRecord,
): ParseStep {
  if (content.size > MOST_BYTES) {
    const message = `the document has ${Math.ceil(content.size / 1e6)} MB, and the limit is ${MOST_BYTES / 1e6} MB`;
    return Rejection.of('too-large', message, {}, 'XML and JSON are read whole. Send several smaller documents.');
  }
  try {
    const record = parse(bytesOf(content), []);
    return strict && record.warnings.length > 0 ? new Rejection(record.warnings) : [record];
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    return rejectForeignFormat(content.slice(0, SIGNATURE_BYTES)) ?? new Rejection([error.fault]);
  }
}
