/**
 * A tape is the one form in which a message is kept, whatever its dialect, delimiters, wrapping and charset: UTF-8,
 * with release characters resolved, and with bytes that UTF-8 never uses as delimiters. It is held as a string of one
 * character per byte, so that an ASCII value is a plain slice.
 */
export type Tape = string;

// Ordered by rank: a delimiter also ends everything below it.
export const COMPONENT = 0xf8;
export const REPEAT = 0xf9;
export const ELEMENT = 0xfa;
export const TERMINATOR = 0xfb;
const ELEMENT_TEXT = String.fromCharCode(ELEMENT);
export const TERMINATOR_TEXT = String.fromCharCode(TERMINATOR);

/** The offset of the next delimiter of at least this rank. Every segment has a terminator, so there is one. */
export function endOf(tape: Tape, from: number, rank: number): number {
  let at = from;
  while (tape.charCodeAt(at) < rank) at++;
  return at;
}

/** Where a part starts, after skipping `count` delimiters of one rank; -1 if a higher one comes first. */
export function skip(tape: Tape, from: number, rank: number, count: number): number {
  let at = from;
  for (let left = count; left > 0;) {
    const code = tape.charCodeAt(at++);
    if (code < rank) continue;
    if (code !== rank) return -1;
    left--;
  }
  return at;
}

/** The text from an offset up to the next delimiter, or undefined if there is none. */
export function textAt(tape: Tape, start: number): string | undefined {
  let end = start;
  let bits = 0;
  for (let code = tape.charCodeAt(end); code < COMPONENT; code = tape.charCodeAt(++end)) bits |= code;
  if (end === start) return undefined;
  return bits < 0x80 ? tape.slice(start, end) : decodeUtf8(tape, start, end);
}

const LONGEST_JOINED = 256;

function decodeUtf8(tape: Tape, start: number, end: number): string {
  if (end - start > LONGEST_JOINED) return Buffer.from(tape.slice(start, end), 'latin1').toString();
  // For a few accents in a short value, joining slices is several times quicker than a trip through a Buffer.
  let text = '';
  let from = start;
  for (let at = start; at < end;) {
    const lead = tape.charCodeAt(at);
    if (lead < 0x80) {
      at++;
      continue;
    }
    const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    let point = lead & (0x7f >> size);
    for (let next = 1; next < size; next++) point = (point << 6) | (tape.charCodeAt(at + next) & 0x3f);
    text += tape.slice(from, at) + String.fromCodePoint(point);
    from = at += size;
  }
  return text + tape.slice(from, end);
}

/** A value of the segment at `start`, without the blanks around it, or `''`. For envelopes. */
export function field(tape: Tape, element: number, component = 1, start = 0): string {
  if (tape === '') return '';
  // The elements of headers are long, so a search is quicker than `skip`.
  const end = tape.indexOf(TERMINATOR_TEXT, start);
  let first = start;
  for (let left = element; left > 0; left--) {
    first = tape.indexOf(ELEMENT_TEXT, first) + 1;
    if (first === 0 || first > end) return '';
  }
  const at = skip(tape, first, COMPONENT, component - 1);
  return at < 0 ? '' : (textAt(tape, at)?.trim() ?? '');
}
