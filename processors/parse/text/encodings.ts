import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

let iconv: typeof Iconv | undefined;

/** Loaded on first use, since most documents are UTF-8. Node 20's own TextDecoder misreads Windows-1252. */
export function codePages(): typeof Iconv {
  return (iconv ??= createRequire(import.meta.url)('iconv-lite') as typeof Iconv);
}

export const UTF8 = 'UTF-8';
export const WINDOWS_1252 = 'Windows-1252';

/** One spelling for the encodings that get special care. */
export function canonicalEncoding(name: string): string {
  const bare = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  if (bare === 'utf8') return UTF8;
  if (bare === 'utf16' || bare === 'utf16le' || bare === 'ucs2') return 'UTF-16LE';
  if (bare === 'utf16be') return 'UTF-16BE';
  // Files labelled Latin-1 often hold Windows' euro sign and quotes, where Latin-1 has only control codes.
  return ['iso88591', 'latin1', 'windows1252', 'cp1252', 'ansi'].includes(bare) ? WINDOWS_1252 : name;
}

export function isKnownEncoding(name: string): boolean {
  const encoding = canonicalEncoding(name);
  return encoding === UTF8 || (!/^(hex|base64|binary)$/i.test(encoding) && codePages().encodingExists(encoding));
}

export interface Marking {
  readonly encoding: string;
  readonly markBytes: number;
}

/** How many of a document's first bytes {@link markingOf} looks at. */
export const MARKING_BYTES = 64;

/** The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one. */
export function markingOf(head: Buffer): Marking | undefined {
  const { 0: first, 1: second, 2: third, 3: fourth } = head;
  if (first === 0xef && second === 0xbb && third === 0xbf) return { encoding: UTF8, markBytes: 3 };
  if (first === 0xff && second === 0xfe) {
    return third === 0 && fourth === 0
      ? { encoding: 'UTF-32LE', markBytes: 4 }
      : { encoding: 'UTF-16LE', markBytes: 2 };
  }
  if (first === 0xfe && second === 0xff) return { encoding: 'UTF-16BE', markBytes: 2 };
  if (first === 0 && second === 0 && third === 0xfe && fourth === 0xff) return { encoding: 'UTF-32BE', markBytes: 4 };

  const units = Math.min(head.length, MARKING_BYTES) >> 1;
  let lowFirst = 0;
  let highFirst = 0;
  for (let unit = 0; unit < units; unit++) {
    const one = head[2 * unit] ?? 0;
    const other = head[2 * unit + 1] ?? 0;
    if (one === 0 && other < 0x80) highFirst++;
    if (other === 0 && one < 0x80) lowFirst++;
  }
  const most = Math.max(lowFirst, highFirst);
  if (most * 8 < units || (most === 1 && units > 1) || Math.min(lowFirst, highFirst) * 4 >= most) return undefined;
  return { encoding: lowFirst > highFirst ? 'UTF-16LE' : 'UTF-16BE', markBytes: 0 };
}

/** How much of a document its format is told by. */
export const HEAD_BYTES = 8192;

/** A document's first bytes as text, good enough to see its ASCII structure by. It never fails. */
export function peekText(head: Buffer): string {
  const marking = markingOf(head);
  const bytes = marking === undefined ? head : head.subarray(marking.markBytes);
  return marking === undefined || marking.encoding === UTF8
    ? bytes.toString('latin1')
    : codePages().decode(bytes, marking.encoding);
}
