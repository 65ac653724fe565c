import type { Format } from './record.js';

/** What a parser of lines knows about a document, so that `split` can cut it without changing what is read. */
export type RowLayout = object;

/** What a block's parser needs to know of the file that the block was cut from. It travels as JSON. */
export interface BlockNotes {
  readonly version: 1;
  /** The whole file's format, which a block alone may not show. */
  readonly format?: Format | undefined;
  /** The line of the whole file on which the block starts, from 1. */
  readonly firstLine: number;
  /** The whole file's encoding. A block has no byte-order mark, and may have too little text to tell by. */
  readonly encoding?: string | undefined;
}
