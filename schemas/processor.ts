import type { Chunk, Content, Scratch } from './content.js';
import { type Fault, Rejection } from './fault.js';
import type { Envelope, Format, ParsedRecord } from './record.js';
import type { BlockNotes, RowLayout } from './rows.js';
import type { Vocabulary } from './vocabulary.js';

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

/** A document, or what a preparser made of one: a member of an archive, a block of rows, a PDF's values. */
export interface Part {
  readonly content: Content;
  readonly fileName?: string | undefined;
  readonly notes?: BlockNotes | undefined;
}

export interface PreparseContext {
  /** Lasts as long as the parts are needed. Each holds a few MB of memory, so take one for a call, not for a part. */
  readonly scratch: () => Scratch;
  /** The parser that will read the parts. */
  readonly parser: Parser;
}

export interface Preparser {
  /**
   * It finds all that is wrong before it resolves, so that a damaged file books nothing. The parts may then be made
   * on demand. Long work lets the event loop run between chunks.
   */
  preparse(part: Part, context: PreparseContext): Promise<Iterable<Part> | Rejection>;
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

/**
 * Asked by a parser, in order and perhaps ahead of time, about the steps that hold records, numbered from 0. The
 * records of a step that is not wanted are only counted, so they need not be read in full.
 */
export type WantsStep = (step: number) => boolean;

export interface Parser {
  /**
   * Reads a document in steps of about one chunk, between which the caller may wait. A step may be empty, as in a
   * first pass. A rejection of the whole document comes before any record, and is the last step. Only a
   * parser that rests on an asynchronous library gives a promise.
   */
  read(content: Content, notes?: BlockNotes, wants?: WantsStep): Iterable<ParseStep> | Promise<Iterable<ParseStep>>;
  /**
   * The same steps of records as {@link read}, without the first pass, for a thread whose results count only once
   * another has found the document whole. It may throw if the document is not.
   */
  readUnchecked?(content: Content, wants?: WantsStep): Iterable<ParseStep>;
  /** Lets a mapping's paths be checked when it is compiled. */
  readonly vocabulary?: Vocabulary | undefined;
  /** For `split`. Undefined if the document is not made of rows. */
  rowLayout?(content: Content): RowLayout | Rejection | undefined;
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
