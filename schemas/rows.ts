/** What a parser of lines knows about a document, so that `split` can cut it without changing what is read. */
export type RowLayout = object;

/** What a block's parser needs to know of the file that the block was cut from. It travels as JSON. */
export type BlockNotes = object;
