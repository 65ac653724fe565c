import { COMPONENT, ELEMENT, type Tape, TERMINATOR, textAt } from './tape.js';

/** Tags are compared as small integers. This one is for text that is no tag. */
export const NO_TAG = 0;

/** Codes from here on are for tags of four or five characters, which only private message types have. */
export const LONG_TAGS = 1 << 24;

export const TAG_PATTERN = /^[A-Z][A-Z0-9]{1,4}$/;

export function tagCode(tag: string): number {
  if (!TAG_PATTERN.test(tag)) return NO_TAG;
  if (tag.length > 3) return LONG_TAGS + parseInt(tag, 36);
  return packTag(tag.charCodeAt(0), tag.charCodeAt(1), tag.length > 2 ? tag.charCodeAt(2) : 0);
}

/** The code of a tag of three characters, or else {@link NO_TAG}. Cheaper than a look-up, and free for a constant. */
export function usualTagCode(name: string): number {
  if (name.length !== 3) return NO_TAG;
  const first = name.charCodeAt(0);
  const second = name.charCodeAt(1);
  const third = name.charCodeAt(2);
  return isLetter(first) && isTagByte(second) && isTagByte(third) ? packTag(first, second, third) : NO_TAG;
}

export const packTag = (first: number, second: number, third: number): number => (first << 16) | (second << 8) | third;
export const isLetter = (byte: number): boolean => byte >= 0x41 && byte <= 0x5a;
export const isTagByte = (byte: number): boolean => isLetter(byte) || (byte >= 0x30 && byte <= 0x39);

/** The tag of a segment on a tape that is still being written. */
export function readTag(bytes: Buffer, start: number): number {
  const first = bytes[start] ?? 0;
  const second = bytes[start + 1] ?? 0;
  const third = bytes[start + 2] ?? 0;
  if (!isLetter(first) || !isTagByte(second)) return NO_TAG;
  if (third >= COMPONENT) return packTag(first, second, 0);
  if (isTagByte(third) && (bytes[start + 3] ?? 0) >= COMPONENT) return packTag(first, second, third);
  let end = start + 3;
  while (end < start + 6 && (bytes[end] ?? COMPONENT) < COMPONENT) end++;
  return tagCode(bytes.toString('latin1', start, end));
}

/** {@link readTag} where a mark of its own follows the tag. It turns that mark into an element separator. */
export function readMarkedTag(bytes: Buffer, start: number, mark: number): number {
  let end = start;
  while (end < start + 3 && isTagByte(bytes[end] ?? 0)) end++;
  if (bytes[end] === mark) bytes[end] = ELEMENT;
  else if (bytes[end] !== TERMINATOR) return NO_TAG;
  return readTag(bytes, start);
}

/** The tag of a segment on a finished tape, where it is known to be one. */
export function tagAt(tape: Tape, start: number): number {
  const third = tape.charCodeAt(start + 2);
  if (third < COMPONENT && tape.charCodeAt(start + 3) < COMPONENT) return tagCode(textAt(tape, start) ?? '');
  return packTag(tape.charCodeAt(start), tape.charCodeAt(start + 1), third < COMPONENT ? third : 0);
}
