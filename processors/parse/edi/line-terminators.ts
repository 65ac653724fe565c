import type { HeaderCursor } from './header-cursor.js';

/**
 * Where no header names the terminator, line breaks end the segments if the first apostrophe plainly does not.
 * `segmentStart` is matched against the four characters behind that apostrophe, and `trailer` starts a message's
 * last segment: an apostrophe behind that may belong to another interchange.
 */
export function linesAreSegments(cursor: HeaderCursor, segmentStart: RegExp, trailer: string): boolean {
  let broken = false;
  for (let mark = cursor.next(); ; mark = cursor.next()) {
    broken ||= cursor.afterLineBreak;
    if (mark === '') return broken;
    if (cursor.afterLineBreak && mark + cursor.peek(trailer.length - 1) === trailer) return true;
    if (mark === '?') cursor.next();
    if (mark !== "'") continue;
    if (!broken) return false;
    cursor.skipBlanks();
    return !segmentStart.test(cursor.peek(4));
  }
}
