/** A message is held whole, as UTF-8. A larger one is rejected, and its neighbours go on. */
export const MOST_MESSAGE_BYTES = 64_000_000;

/** A segment is read whole. Past this size there is no telling where the next one starts. */
export const MOST_SEGMENT_BYTES = 32_000_000;

/** Foreign text before, between or after interchanges. */
export const MOST_STRAY_BYTES = 64_000;

/** How far a header is read to learn its delimiters. */
export const HEADER_BYTES = 4_000;

/** Up to this size a document's records are held until its end, which saves the first pass. */
export const ONE_PASS_BYTES = 1 << 20;
