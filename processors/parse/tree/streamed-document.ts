import type { Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import { type ParseStep, RecordRejection } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import { decodeChunks, type Warn } from '../text/decode.js';
import { rejectFault } from './whole-document.js';

/** Small enough for a short step, and for its text to die young. */
const PIECE_BYTES = 1 << 16;

export type Outcome = ParsedRecord | RecordRejection;

/** A document's text in pieces. */
export function textPieces(content: Content, encoding: string | undefined, warn?: Warn): Generator<string> {
  function* chunks(): Generator<Buffer> {
    for (const chunk of content.chunks()) {
      for (let start = 0; start < chunk.length; start += PIECE_BYTES) yield chunk.subarray(start, start + PIECE_BYTES);
    }
  }
  return decodeChunks({ size: content.size, slice: (start, end) => content.slice(start, end), chunks }, encoding, warn);
}

/**
 * Reads a document in two passes. `check` is the first: it pauses after each piece, throws a {@link FaultError} if
 * the document is not whole, and returns the second. The document's warnings go on its first record.
 */
export function* readStreamed<Cut>(
  content: Content,
  strict: boolean,
  check: (warn: Warn) => Generator<undefined, Iterable<readonly Cut[]>>,
  toRecord: (cut: Cut, warnings: Fault[]) => Outcome,
): Generator<ParseStep> {
  let warnings: Fault[] = [];
  const checking = check((warning) => warnings.push(warning));
  let step;
  try {
    while (!(step = checking.next()).done) yield [];
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    yield rejectFault(content, error.fault, warnings);
    return;
  }
  if (strict && warnings.length > 0) {
    yield new Rejection(warnings);
    return;
  }

  for (const cuts of step.value) {
    yield cuts.map((cut) => {
      const record = toRecord(cut, [...warnings]);
      if (record instanceof Rejection) return record;
      warnings = [];
      return strict && record.warnings.length > 0 ? new RecordRejection(record.warnings, undefined) : record;
    });
  }
}
