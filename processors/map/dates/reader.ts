import { jodaReader } from './joda-reader.js';
import { readPattern } from './pattern.js';
import { simpleReader } from './simple-reader.js';

/** Gives ISO 8601, or undefined if the text does not fit the pattern or the date does not exist. */
export type DateReader = (text: string) => string | undefined;

/** A pattern may be chosen at run time, even by a document. */
const MOST_KEPT = 100;
const readers = new Map<string, DateReader>();

export function dateReaderFor(pattern: string): DateReader {
  let reader = readers.get(pattern);
  if (reader === undefined) {
    const parts = readPattern(pattern);
    reader = simpleReader(parts) ?? jodaReader(pattern, parts);
    if (readers.size >= MOST_KEPT) readers.clear();
    readers.set(pattern, reader);
  }
  return reader;
}
