import type { Fault } from './fault.js';
import type { Format } from './record.js';

/** How a CSV file is written, whether that was set or detected. */
export interface Dialect {
  readonly delimiter: string;
  readonly quote: string | false;
  readonly escape?: string | undefined;
  /** Rows that end at LF may have a CR before it. */
  readonly newline: '\n' | '\r';
  readonly trim: boolean;
}

/** What a block's parser needs to know of the file that the block was cut from. It travels as JSON. */
export interface BlockNotes {
  readonly version: 1;
  /** The whole file's format, which a block alone may not show. */
  readonly format?: Format | undefined;
  /** The line of the whole file that the block's first line stands for. Lines that were put on top count back. */
  readonly firstLine: number;
  /** Overrules the parser's option, as the file's byte-order mark would have. */
  readonly encoding?: string | undefined;
  /** Only on a block of CSV rows, which holds no title, comment or footer, and in which nothing is detected. */
  readonly csv?: { readonly dialect: Dialect; readonly hasHeader: boolean } | undefined;
  /** The first few about the whole file, on its first block. */
  readonly warnings?: readonly Fault[] | undefined;
}

/** A row that a block holds whole, on however many lines. */
export interface SourceRow {
  readonly line: number;
  /** The line after its last. */
  readonly nextLine: number;
  /** In characters, with its line break. */
  readonly length: number;
  /** As it was written, with any line break. */
  text(): string;
}

export interface RowChoice {
  /** A header row for a file that has none. */
  readonly header?: string | undefined;
  readonly keeps?: ((row: SourceRow) => boolean) | undefined;
}

/** What all blocks of a file share. */
export interface BlockFrame {
  /** The text above each block's rows. */
  readonly head: string;
  readonly newline: string;
  readonly notes: Pick<BlockNotes, 'format' | 'csv'>;
  readonly warnings: readonly Fault[];
}

/** What a parser of rows knows about a document, so that `split` can cut it without changing what is read. */
export interface RowLayout {
  /** Set if rows form groups, which only a cut at a given `expression` keeps whole. */
  readonly isGrouped?: boolean;
  /** The rows, in short steps. It throws a `FaultError`, or returns the faults, for which the file is rejected. */
  check(choice: RowChoice): Generator<readonly SourceRow[], BlockFrame | Fault[]>;
  /** The same rows again, once they are known to be sound. */
  rows(choice: RowChoice): Iterable<readonly SourceRow[]>;
}
