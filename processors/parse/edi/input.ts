import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import { codePages, MARKING_BYTES, markingOf, UTF8 } from '../text/encodings.js';
import type { Override } from './override.js';

/** A document's bytes in an encoding in which ASCII is itself. */
export interface Input {
  readonly chunks: Iterable<Buffer>;
  /** A byte-order mark, or decoding, has shown that the bytes are UTF-8, whatever the interchange declares. */
  readonly isUnicode: boolean;
}

/** Taking all of a small document is cheaper than making a view on its start. */
const SMALL_BYTES = 4096;

export function inputOf(content: Content, override: Override | undefined): Input {
  const head = content.slice(0, content.size <= SMALL_BYTES ? content.size : MARKING_BYTES);
  const encoding = wideEncodingOf(head) ?? (override?.decodeFirst ? override.encoding : undefined);
  if (encoding !== undefined) return { chunks: asUtf8(content, encoding), isUnicode: true };
  return { chunks: content.chunks(), isUnicode: head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf };
}

/** UTF-16 or UTF-32, if the document's first bytes show one. */
export function wideEncodingOf(head: Buffer): string | undefined {
  const marking = markingOf(head);
  if (marking === undefined || marking.encoding === UTF8) return undefined;
  return marking.encoding;
}

const LONE_SURROGATE = /\p{Surrogate}/u;

function* asUtf8(content: Content, encoding: string): Iterable<Buffer> {
  const decoder = codePages().getDecoder(encoding);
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
