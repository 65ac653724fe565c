import { hasPlainQuotes, looksTabular, maskQuoted, sampleLines, SEP_LINE } from './csv/delimiter.js';
import { peekText } from './text/encodings.js';
import { rejectForeignFormat } from './unknown-format.js';

const XML = /^\s*<(?:[?!]|[A-Za-z_:\x80-\uFFFF][^\s<>,;|]*(?:[\s>]|$))/;
// Narrow enough to leave a CSV header such as `[id],[name]` or `[1],[2]` alone.
const JSON_CONTAINER = /^\s*(?:\{\s*["}]|\[\s*["[{])/;
const JSON_SCALAR = /^\s*(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|"(?:[^"\\\r\n]|\\.)*")\s*$/s;
const JSON_STRING_START = /^\s*"(?:[^"\\\r\n]|\\.)*\\?$/s;
const JSON_SCALAR_LIST = /^\s*\[\s*(?:(?:true|false|null|-?\d[\d.eE+-]*)\s*(?:,|\]\s*$)|\]\s*$)/;
/** Two objects, each on its own line, below a first line that may be damaged. */
const JSON_LINES_BELOW = /^[^\r\n]*(?:[\r\n]+\{ *"[^"\r\n]*" *:[^\r\n]*\}(?![^\r\n])){2}/;
/** Control characters other than white space and Ctrl-Z. */
const BINARY = /[^\t-\r\cZ -\uFFFF]/;

/** Whether the very first characters are plainly XML or JSON. */
export function opensMarkup(head: Buffer): boolean {
  // In no encoding does markup start with the byte of a capital, as nearly all EDI does.
  const first = head[0] ?? 0;
  if (first >= 0x41 && first <= 0x5a) return false;
  const start = peekText(head.subarray(0, 128));
  return XML.test(start) || JSON_CONTAINER.test(start);
}

/** Tells XML, JSON and CSV from each other, and from prose and binary files. */
export function sniffText(head: Buffer, isWhole: boolean): 'xml' | 'json' | 'csv' | undefined {
  const text = peekText(head);
  if (XML.test(text)) return 'xml';
  if (JSON_CONTAINER.test(text) || JSON_SCALAR_LIST.test(text)) return 'json';
  if ((isWhole ? JSON_SCALAR : JSON_STRING_START).test(text)) return 'json';
  if (BINARY.test(text) || rejectForeignFormat(head) !== undefined) return undefined;
  if (SEP_LINE.test(text)) return 'csv';
  if (JSON_LINES_BELOW.test(text)) return 'json';

  // What only resembles JSON, such as `{a: 1, b: 2}`, goes to the parser that can say what is wrong with it.
  const isBracketed = /^\s*(?:\/[/*].*\s+)?[[{]/.test(text);
  const isBracketedCell = /^\s*[[{][^[\]{},\r\n]*[\]}][,;\t|]/.test(text);
  if (isBracketed && !isBracketedCell) return 'json';
  return looksTabular(sampleLines(hasPlainQuotes(text) ? text : maskQuoted(text, '"'), isWhole)) ? 'csv' : undefined;
}
