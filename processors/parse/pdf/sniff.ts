/** Readers accept the header anywhere in the first kilobyte. */
const HEADER_WITHIN = 1024;

/** The header may follow stray bytes or other lines, but text that merely mentions it is no PDF. */
export function sniffPdf(head: Buffer): boolean {
  const text = head.toString('latin1', 0, HEADER_WITHIN);
  if (/^(?:\xEF\xBB\xBF)?[\s\0]*%PDF-\d/.test(text)) return true;
  return !/^(?:PK|\s*[<{[]|UN[AB]|ISA)/.test(text) && /%PDF-\d\.\d\s+(?:%|\d+ \d+ obj)/.test(text);
}
