import { type Fault, quote } from '../../../schemas/fault.js';
import type { Dialect, Opening } from './dialect.js';
import { HeaderCursor } from './header-cursor.js';
import { MOST_STRAY_BYTES } from './limits.js';
import type { Syntax } from './syntax.js';

/** What lies between a position and the next interchange. */
export interface Gap {
  /** Foreign text, one character per byte. */
  readonly text: string;
  readonly opening: Opening | undefined;
}

export function readGap(dialect: Dialect, bytes: Buffer, from: number, previous: Syntax | undefined): Gap {
  const end = Math.min(bytes.length, from + MOST_STRAY_BYTES + 1);
  const initial = dialect.interchange.header.charCodeAt(0);
  for (let at = from; at < end; at++) {
    if (at > from && bytes[at] !== initial) continue;
    const opening = dialect.open(new HeaderCursor(bytes, at), previous);
    if (opening && at === from) return { text: '', opening };
    if (opening && !opening.bare) return { text: bytes.toString('latin1', from, at), opening };
  }
  return { text: bytes.toString('latin1', from, end), opening: undefined };
}

/** Whom a gap's text harms: nobody, the segments in it, or a document of which a part is missing. */
export interface GapVerdict {
  readonly harms: 'nobody' | 'segments' | 'document';
  readonly fault: Fault;
}

const SEGMENT_START = /(?:^|['~\n\r])\s{0,80}[A-Z][A-Z0-9]{1,2}[+*|=]/g;

export function judgeGap(dialect: Dialect, gap: Gap, previous: Syntax | undefined, line: number): GapVerdict {
  const verdict = (harms: GapVerdict['harms'], code: string, message: string): GapVerdict => ({
    harms,
    fault: { code, message, place: { line } },
  });
  const text = gap.text.replace(/[\r\n]/g, '').trimEnd();
  const shown = quote(text);
  const isCutHeader = (tag: string): boolean =>
    tag.startsWith(text) || (text.startsWith(tag) && /[^\w ]/.test(text.charAt(tag.length)));
  if (dialect.openers.some(isCutHeader)) {
    return verdict('document', 'bad-header', `a header is cut off, or its delimiters cannot be told: ${shown}`);
  }
  if (!previous && !gap.opening) {
    const message = `this is not ${dialect.name}: no ${dialect.interchange.header} header is found in ${shown}`;
    return verdict('document', 'not-edi', message);
  }
  if (hidesInterchange(dialect, gap.text)) {
    return verdict('document', 'bad-character', 'interchanges in UTF-16 and in another encoding are joined here');
  }
  if (gap.text.length > MOST_STRAY_BYTES) {
    return verdict('document', 'stray-text', `more than ${MOST_STRAY_BYTES / 1e3} kB are outside any interchange`);
  }

  const separators = [previous, gap.opening?.syntax].flatMap(
    (syntax) => syntax?.delimiters.tag ?? syntax?.delimiters.element ?? [],
  );
  const holdsTag = (tag: string): boolean =>
    [...separators, '+', '*', ':+'].some((separator) =>
      [text, gap.text].some((each) =>
        each
          .split(tag + separator)
          .slice(0, -1)
          .some((before) => !/\w/.test(before.slice(-1))),
      ),
    );
  const trailers = [dialect.message, dialect.group, dialect.interchange].map(({ trailer }) => trailer);
  const orphan = [...trailers, ...dialect.openers].find(holdsTag);
  if (orphan) return verdict('document', 'missing-header', `${orphan} is outside any readable interchange: ${shown}`);

  // Some gateways put one segment of their own before each interchange.
  const isSeparated = separators.some(
    (separator) => /^[A-Z][A-Z0-9]{1,2}$/.test(text.split(separator, 1)[0] ?? '') && text.includes(separator),
  );
  const segments = gap.text.match(SEGMENT_START)?.length ?? Number(isSeparated);
  if (segments > (gap.opening ? 1 : 0)) {
    return verdict('segments', 'segment-outside-message', `segments are outside any message: ${shown}`);
  }
  return verdict('nobody', 'stray-text', `text outside the interchange is ignored: ${shown}`);
}

/** Whether a header is in UTF-16 among single bytes, or in single bytes that were decoded as UTF-16. */
function hidesInterchange({ openers }: Dialect, text: string): boolean {
  const tags = openers.filter((tag) => tag.length === 3);
  if (tags.some((tag) => text.includes(Array.from(tag).join('\0')))) return true;
  const units = Buffer.from(Buffer.from(text, 'latin1').toString(), 'utf16le');
  return [units, Buffer.from(units).swap16()].some((bytes) => tags.some((tag) => bytes.includes(tag)));
}
