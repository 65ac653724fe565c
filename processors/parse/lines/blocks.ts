import type { Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import type { ParseStep } from '../../../schemas/processor.js';
import { rejectForeignFormat, SIGNATURE_BYTES } from '../unknown-format.js';

export const LARGEST_SINGLE_RECORD = 16_000_000;
export const DEFAULT_BLOCK_ROWS = 5000;

export function cutIntoBlocks(options: string): Fault {
  return {
    code: 'cut-into-blocks',
    message: `the file is too large for one record, so it was cut into blocks of up to ${DEFAULT_BLOCK_ROWS} rows`,
    place: {},
    hint: `Choose what a record is with the parser’s option ${options}.`,
  };
}

/** The steps, unless the document is a known kind of binary file. A {@link FaultError} becomes the last step. */
export function* readGuarded(content: Content, steps: Iterable<ParseStep>): Generator<ParseStep> {
  const foreign = rejectForeignFormat(content.slice(0, SIGNATURE_BYTES));
  try {
    yield* foreign === undefined ? steps : [foreign];
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    yield new Rejection([error.fault]);
  }
}
