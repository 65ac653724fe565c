export const DONE = 0;
export const BAD_DOCUMENT = 1;
/** A bad call or config, or anything else that is not the document's fault. */
export const BAD_CALL = 2;
