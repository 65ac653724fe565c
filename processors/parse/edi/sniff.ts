import { codePages } from '../text/encodings.js';
import { edifact } from './edifact-dialect.js';
import { HeaderCursor } from './header-cursor.js';
import { wideEncodingOf } from './input.js';
import { isFiller } from './syntax.js';
import { x12 } from './x12-dialect.js';

type EdiFormat = 'edifact' | 'x12' | 'tradacoms';

/** Starts that no other format has. They hold for a header that is cut off too, so that its fault is named. */
const PLAIN_STARTS = [
  ['edifact', ['UNA:+', 'UNB+', 'UNH+', 'UNG+']],
  ['x12', ['ISA*']],
  ['tradacoms', ['STX=', 'STX+ANA']],
] as const;

/** The dialect of a document that starts with these bytes, if it is EDI. */
export function sniffEdi(head: Buffer): EdiFormat | undefined {
  const bytes = narrowed(head);
  let start = 0;
  while (start < bytes.length && isFiller(bytes[start] ?? 0)) start++;
  const cursor = new HeaderCursor(bytes, start);
  for (const [format, starts] of PLAIN_STARTS) for (const text of starts) if (cursor.take(text)) return format;

  if (/^(BAT=[^']*'\s*)?MHD=\d+\+/.test(cursor.peek(60))) return 'tradacoms';
  if (edifact.open(new HeaderCursor(bytes, start), undefined)) return 'edifact';
  const opening = x12.open(new HeaderCursor(bytes, start), undefined);
  if (opening) {
    // "ST,850,1" may well be a row of a table.
    const { element } = opening.syntax.delimiters;
    if (element === '*' || (opening.bare ? holdsSet(bytes, element) : startsInterchange(bytes, start))) return 'x12';
  }
  return afterForeignText(bytes);
}

function narrowed(head: Buffer): Buffer {
  const encoding = wideEncodingOf(head);
  return encoding ? Buffer.from(codePages().decode(head, encoding)) : head;
}

function holdsSet(bytes: Buffer, element: string): boolean {
  return !',;\t'.includes(element) && bytes.includes(`SE${element}`, 0, 'latin1');
}

const MOST_MENTIONS = 16;

/** Behind a mail header or a gateway's line, only a whole header counts, and not one in a cell of a table. */
function afterForeignText(bytes: Buffer): EdiFormat | undefined {
  for (const tag of ['UNA', 'UNB', 'ISA', 'STX']) {
    let at = bytes.indexOf(tag);
    for (let tried = 0; at >= 0 && tried < MOST_MENTIONS; tried++, at = bytes.indexOf(tag, at + 1)) {
      const format = startsInterchange(bytes, at);
      if (!format) continue;
      const before = bytes.toString('latin1', 0, at);
      const isQuoted = before.split('"').length % 2 === 0;
      return isQuoted || /[,;|\t] *$/.test(before.slice(-8)) ? undefined : format;
    }
  }
  return undefined;
}

/** An interchange header that is followed by what must follow one. */
function startsInterchange(bytes: Buffer, at: number): EdiFormat | undefined {
  const start = new HeaderCursor(bytes, at);
  if (start.take('STX=')) return /MHD=\d/.test(start.peek(600)) ? 'tradacoms' : undefined;
  const isX12 = bytes[at] === 'I'.charCodeAt(0);
  const opening = (isX12 ? x12 : edifact).open(new HeaderCursor(bytes, at), undefined);
  if (!opening) return undefined;
  const text = new HeaderCursor(bytes, at).peek(600);
  const { element } = opening.syntax.delimiters;
  const followers = isX12 ? ['GS', 'TA1'] : ['UNH', 'UNG'];
  if (!followers.some((tag) => text.includes(tag + element))) return undefined;
  return isX12 ? 'x12' : 'edifact';
}
