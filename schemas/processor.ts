import type { Chunk, Content } from './content.js';
import { type Fault, Rejection } from './fault.js';
import type { Envelope, Format, ParsedRecord } from './record.js';

/** A document, or one message of it, that is looking for its profile. */
export interface Candidate {
  readonly content: Content;
  readonly fileName: string | undefined;
  readonly format: Format | undefined;
  readonly envelope: Envelope | undefined;
}

export interface Inspector {
  /** Why the candidate does not fit, as a short phrase, or undefined if it does. */
  mismatch(candidate: Candidate): string | undefined;
}

/** One record that cannot be read. It keeps its position, and its neighbours go on. */
export class RecordRejection extends Rejection {
  constructor(
    faults: readonly Fault[],
    readonly envelope: Envelope | undefined,
  ) {
    super(faults);
  }
}

/** A parser's progress: the next records in order, or a {@link Rejection} of the whole document. */
export type ParseStep = readonly (ParsedRecord | RecordRejection)[] | Rejection;

export interface Parser {
  /**
   * Reads a document in steps of about one chunk, between which the caller may wait. A step may be empty, as in a
   * first pass. A rejection of the whole document comes before any record, and is the last step.
   */
  read(content: Content): Iterable<ParseStep>;
  /** The reverse of {@link ParsedRecord.json}. It throws if the text is not such a record. */
  decode(json: string): ParsedRecord;
}

export interface Mapper {
  /** The target tree as one line of compact JSON, or undefined if the mapping leaves the whole record out. */
  map(record: ParsedRecord): string | undefined | Rejection;
}

/** Turns mapped records, each one line of compact JSON, into an output's bytes. */
export interface Renderer {
  readonly contentType: string;
  /** For file names, without the dot. */
  readonly extension: string;
  one(mapped: string): Chunk | Rejection;
  /** Two or more records as one output, piece by piece. A rejection is the last piece, and voids the others. */
  many(mapped: Iterable<string>): Iterable<Chunk | Rejection>;
}
