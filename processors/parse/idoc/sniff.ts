import { peekText } from '../text/encodings.js';

/** A control record's table name, then its client and number, which an inbound file may leave blank. */
export const CONTROL_START = /EDI_DC(?:40 {2}|40_U| {4})[\d ]{19}/;

const FLAT = /^[\s\0]*EDI_DC(?:40(?: {2}|_U|$)| {4})/;
/** The root, or a few wrappers such as SOAP's, then IDOC with its control record first. */
const XML = /<(?:[\w.-]+:)?IDOC(?:\s[^<>]*)?>\s*(?:<!--[^<]*-->\s*)*<(?:[\w.-]+:)?EDI_DC(?:40(?:_U)?)?[\s/>]/;

/** Whether a document that starts with these bytes holds IDocs, flat or as XML. */
export function sniffIdoc(head: Buffer): boolean {
  const text = peekText(head);
  if (!isMarkup(text)) return FLAT.test(text);
  const at = text.search(XML);
  // Within CDATA or a comment, an IDoc is only a value of some other document.
  const isWithin = (open: string, close: string): boolean => text.lastIndexOf(open, at) > text.lastIndexOf(close, at);
  return at >= 0 && !isWithin('<![CDATA[', ']]>') && !isWithin('<!--', '-->');
}

export function isMarkup(head: string): boolean {
  return /^\s*</.test(head);
}
