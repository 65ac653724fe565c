import { BACKSLASH, CLOSE, CLOSE_OBJECT, COMMA, OPEN, QUOTE, REPEATS_START } from './json.js';
import { NO_TAG, readTag } from './tag.js';
import { COMPONENT, ELEMENT, REPEAT, type Tape, TERMINATOR } from './tape.js';

const BEYOND_LATIN1 = /[\u0100-\uffff]/;
const UNICODE_ESCAPE = 0x75;
const IS_PLAIN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= 0x20 && byte < 0x80 && byte !== QUOTE && byte !== BACKSLASH),
);
const shared = Buffer.allocUnsafeSlow(1 << 18);

/** The tape of a record's `segments` and closing brace, in compact JSON. Undefined for any other text. */
export function readSegments(json: string): Tape | undefined {
  // Latin-1 is a plain copy, and many times quicker to get than UTF-8.
  const isLatin1 = !BEYOND_LATIN1.test(json);
  const size = isLatin1 ? json.length : Buffer.byteLength(json);
  const bytes = 2 * size < shared.length ? shared : Buffer.allocUnsafeSlow(2 * size + 1);
  bytes.write(json, size, isLatin1 ? 'latin1' : 'utf8');
  // No JSON holds this byte, so every loop stops at it.
  bytes[2 * size] = 0;
  const length = writeTape(bytes, size, 2 * size, isLatin1);
  return length < 0 ? undefined : bytes.toString('latin1', 0, length);
}

/**
 * Reads JSON from the second half of the buffer, and writes the tape from its start, at most two bytes for one. It
 * gives the tape's length, or -1.
 */
function writeTape(bytes: Buffer, from: number, end: number, isLatin1: boolean): number {
  const isPlain = IS_PLAIN;
  let at = from;
  let length = 0;
  let segmentStart = 0;
  let inComposite = false;
  let inRepeats = false;
  if (bytes[at++] !== OPEN || bytes[at++] !== OPEN) return -1;
  for (;;) {
    let byte = bytes[at++] ?? 0;
    if (byte !== QUOTE) {
      if (inComposite) return -1;
      if (byte === OPEN) inComposite = true;
      else if (inRepeats || !opensRepeats(bytes, at - 1, end)) return -1;
      else {
        inRepeats = true;
        at += REPEATS_START.length - 1;
      }
      continue;
    }

    for (;;) {
      for (byte = bytes[at++] ?? 0; isPlain[byte] === 1; byte = bytes[at++] ?? 0) bytes[length++] = byte;
      if (byte === QUOTE) break;
      if (byte < 0x20) return -1;
      if (byte === BACKSLASH) {
        const start = at - 1;
        at = endOfEscapes(bytes, start);
        if (at >= end) return -1;
        length += bytes.write(JSON.parse(`"${bytes.toString('latin1', start, at)}"`) as string, length);
      } else if (isLatin1) {
        bytes[length++] = 0xc0 | (byte >> 6);
        bytes[length++] = byte & 0xbf;
      } else bytes[length++] = byte;
    }

    byte = bytes[at++] ?? 0;
    if (inComposite) {
      if (byte === COMMA) {
        bytes[length++] = COMPONENT;
        continue;
      }
      if (byte !== CLOSE) return -1;
      inComposite = false;
      byte = bytes[at++] ?? 0;
    }
    if (inRepeats) {
      if (byte === COMMA) {
        bytes[length++] = REPEAT;
        continue;
      }
      if (byte !== CLOSE || bytes[at++] !== CLOSE_OBJECT) return -1;
      inRepeats = false;
      byte = bytes[at++] ?? 0;
    }
    if (byte === COMMA) {
      bytes[length++] = ELEMENT;
      continue;
    }

    bytes[length++] = TERMINATOR;
    if (byte !== CLOSE || readTag(bytes, segmentStart) === NO_TAG) return -1;
    segmentStart = length;
    byte = bytes[at++] ?? 0;
    if (byte !== COMMA) return byte === CLOSE && bytes[at++] === CLOSE_OBJECT && at === end ? length : -1;
    if (bytes[at++] !== OPEN) return -1;
  }
}

function opensRepeats(bytes: Buffer, at: number, end: number): boolean {
  return bytes.toString('latin1', at, Math.min(end, at + REPEATS_START.length)) === REPEATS_START;
}

/** Escapes are read in runs, as two of them may be the halves of one character. */
function endOfEscapes(bytes: Buffer, from: number): number {
  let at = from;
  while (bytes[at] === BACKSLASH) at += bytes[at + 1] === UNICODE_ESCAPE ? 6 : 2;
  return at;
}
