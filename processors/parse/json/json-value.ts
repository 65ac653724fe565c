import { type Fault, FaultError } from '../../../schemas/fault.js';
import type { Tree } from '../../../schemas/tree.js';
import type { Warn } from '../text/decode.js';
import type { Kept } from '../tree/kept-values.js';
import { MOST_BYTES, MOST_VALUES, RECORDS_HINT } from '../tree/whole-document.js';
import type { JsonText } from './json-cursor.js';
import { readJson } from './read-json.js';

export const MOST_DEPTH = 500;

/** A record that is still text. */
export interface JsonCut {
  readonly value: JsonText;
  readonly kept?: Kept | undefined;
}

/** It throws a {@link FaultError} with the file's own line. */
export function readValue({ text, from, isTooLong }: JsonText, warn?: Warn): Tree {
  if (!isTooLong) return readJson(text, { maxDepth: MOST_DEPTH, maxValues: MOST_VALUES, from, warn });
  const message = `this value has more than ${MOST_BYTES} characters`;
  throw new FaultError({ code: 'too-large', message, place: from, hint: RECORDS_HINT });
}

/** What {@link readValue} would throw. `JSON.parse` has the same grammar and is quicker, but has no limits. */
export function faultIn(value: JsonText): Fault | undefined {
  try {
    if (value.isTooLong || value.depth > MOST_DEPTH || value.text.length > MOST_VALUES || !parses(value.text)) {
      readValue(value);
    }
    return undefined;
  } catch (error) {
    if (error instanceof FaultError) return error.fault;
    throw error;
  }
}

function parses(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
