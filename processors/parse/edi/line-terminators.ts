import type { HeaderCursor } from './header-cursor.js';

/**
 * Where no header names the terminator, line breaks end the segments if the first apostrophe plainly does not.
 * `segmentStart` is matched against the four characters behind that apostrophe.
 */
export function linesAreSegments(cursor: HeaderCursor, segmentStart: RegExp): boolean {
  let broken = false;
  for (let mark = cursor.next(); ; mark = cursor.next()) {
    broken ||= cursor.afterLineBreak;
    if (mark === '') return broken;
    if (mark === '?') cursor.next();
    if (mark !== "'") continue;
    if (!broken) return false;
    cursor.skipBlanks();
    return !segmentStart.test(cursor.peek(4));
  }
}
