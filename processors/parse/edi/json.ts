import { COMPONENT, ELEMENT, REPEAT, type Tape, TERMINATOR } from './tape.js';

export const SEGMENTS_KEY = ',"segments":';
export const REPEATS_START = '{"repeats":[';

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const OPEN = 0x5b;
export const CLOSE = 0x5d;
export const BACKSLASH = 0x5c;
export const CLOSE_OBJECT = 0x7d;

const ESCAPES = Array.from({ length: 256 }, (_, byte) => JSON.stringify(String.fromCharCode(byte)).slice(1, -1));
const IS_PLAIN = Uint8Array.from(ESCAPES, (escape, byte) => Number(escape.length === 1 && byte < COMPONENT));

/** The worst case is an element of two empty repeats. */
const MOST_GROWTH = 11;
const shared = Buffer.allocUnsafeSlow(1 << 18);

/** `head` is the JSON object of a record's other keys. */
export function recordJson(head: string, tape: Tape): Buffer {
  const buffer = bufferFor(tape, 3 * head.length + 32);
  let length = buffer.write(head.slice(0, -1) + SEGMENTS_KEY);
  length = writeSegments(tape, buffer, length);
  buffer[length++] = CLOSE_OBJECT;
  const json = Buffer.allocUnsafe(length);
  buffer.copy(json, 0, 0, length);
  return json;
}

/** Whole segments as a JSON array. */
export function segmentsJson(tape: Tape): string {
  const buffer = bufferFor(tape, 32);
  return buffer.toString('utf8', 0, writeSegments(tape, buffer, 0));
}

/** Pages of a large buffer that are never written take no memory. */
function bufferFor(tape: Tape, extra: number): Buffer {
  const size = (MOST_GROWTH + 1) * tape.length + extra;
  return size <= shared.length ? shared : Buffer.allocUnsafeSlow(size);
}

/**
 * Writes each value as a plain one, and moves it up once it turns out to be the first of several. The tape is read
 * from the end of the same buffer, since bytes are quicker to read than characters.
 */
function writeSegments(tape: Tape, buffer: Buffer, start: number): number {
  const end = buffer.length;
  let at = end - tape.length;
  buffer.write(tape, at, 'latin1');
  const isPlain = IS_PLAIN;
  let length = start;
  buffer[length++] = OPEN;
  buffer[length++] = OPEN;
  let elementStart = length;
  let repeatStart = length;
  let inComposite = false;
  let inRepeats = false;
  for (;;) {
    buffer[length++] = QUOTE;
    let byte = buffer[at++] ?? TERMINATOR;
    for (;;) {
      for (; isPlain[byte] === 1; byte = buffer[at++] ?? 0) buffer[length++] = byte;
      if (byte >= COMPONENT) break;
      length += buffer.write(ESCAPES[byte] ?? '', length, 'latin1');
      byte = buffer[at++] ?? 0;
    }
    buffer[length++] = QUOTE;

    if (byte === COMPONENT) {
      if (!inComposite) {
        for (let to = length++; to > repeatStart; to--) buffer[to] = buffer[to - 1] ?? 0;
        buffer[repeatStart] = OPEN;
        inComposite = true;
      }
      buffer[length++] = COMMA;
      continue;
    }
    if (inComposite) buffer[length++] = CLOSE;
    inComposite = false;

    if (byte === REPEAT) {
      if (!inRepeats) {
        buffer.copyWithin(elementStart + REPEATS_START.length, elementStart, length);
        length += buffer.write(REPEATS_START, elementStart, 'latin1');
        inRepeats = true;
      }
      buffer[length++] = COMMA;
      repeatStart = length;
      continue;
    }
    if (inRepeats) {
      buffer[length++] = CLOSE;
      buffer[length++] = CLOSE_OBJECT;
      inRepeats = false;
    }

    if (byte === ELEMENT) buffer[length++] = COMMA;
    else {
      buffer[length++] = CLOSE;
      if (at >= end) break;
      buffer[length++] = COMMA;
      buffer[length++] = OPEN;
    }
    elementStart = repeatStart = length;
  }
  buffer[length++] = CLOSE;
  return length;
}
