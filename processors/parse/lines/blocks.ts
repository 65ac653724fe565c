import type { Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import type { ParseStep } from '../../../schemas/processor.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import type { Warn } from '../text/decode.js';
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

/** Runs a reader that counts lines from 1, and moves its faults to where the block stands in the whole file. */
export function* placedInFile<Item>(
  notes: BlockNotes | undefined,
  warn: Warn,
  read: (warn: Warn) => Iterable<Item>,
): Generator<Item> {
  const moved = (fault: Fault): Fault =>
    fault.place.line === undefined || notes === undefined
      ? fault
      : { ...fault, place: { ...fault.place, line: fault.place.line + notes.firstLine - 1 } };
  try {
    yield* read((warning) => warn(moved(warning)));
  } catch (error) {
    throw error instanceof FaultError ? new FaultError(moved(error.fault)) : error;
  }
}
