import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';

let loaded: typeof Iconv | undefined;

/** Loaded on first use: ASCII, Latin-1 and UTF-8 need no tables, and reading cannot wait for a promise. */
export function iconv(): typeof Iconv {
  return (loaded ??= createRequire(import.meta.url)('iconv-lite') as typeof Iconv);
}

/** The `encoding` option. */
export interface Override {
  readonly encoding: string;
  /** Its characters may hold bytes that look like delimiters, so it is decoded before it is scanned. */
  readonly decodeFirst: boolean;
}

/** A document's bytes in an encoding in which ASCII is itself. */
export interface Input {
  readonly chunks: Iterable<Buffer>;
  /** A byte-order mark, or decoding, has shown that the bytes are UTF-8, whatever the interchange declares. */
  readonly isUnicode: boolean;
}

/** Taking all of a small document is cheaper than making a view on its start. */
const SMALL_BYTES = 4096;

export function inputOf(content: Content, override: Override | undefined): Input {
  const head = content.slice(0, content.size <= SMALL_BYTES ? content.size : 4);
  const encoding = wideEncodingOf(head) ?? (override?.decodeFirst ? override.encoding : undefined);
  if (encoding !== undefined) return { chunks: asUtf8(content, encoding), isUnicode: true };
  return { chunks: content.chunks(), isUnicode: head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf };
}

/** UTF-16 shows in its byte-order mark, or in the zeros beside ASCII characters. */
export function wideEncodingOf(head: Buffer): string | undefined {
  if (head.length < 4) return undefined;
  if ((head[0] === 0xff && head[1] === 0xfe) || (head[0] && !head[1] && head[2] && !head[3])) return 'utf-16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || (!head[0] && head[1] && !head[2] && head[3])) return 'utf-16be';
  return undefined;
}

const LONE_SURROGATE = /\p{Surrogate}/u;

function* asUtf8(content: Content, encoding: string): Iterable<Buffer> {
  const decoder = iconv().getDecoder(encoding);
  const undecodable = /^utf/i.test(encoding) ? LONE_SURROGATE : /\ufffd/;
  let held = '';
  for (const chunk of content.chunks()) {
    const text = held + decoder.write(chunk);
    held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    const whole = text.slice(0, text.length - held.length);
    if (undecodable.test(whole)) {
      throw new FaultError({ code: 'bad-character', message: `the document is not valid ${encoding}`, place: {} });
    }
    yield Buffer.from(whole);
  }
  // Half a character is kept as a mark, so that a document that was cut there does not pass as whole.
  if (held || decoder.end()) yield Buffer.from('\ufffd');
}
