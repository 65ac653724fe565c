import { isAscii, isUtf8 } from 'node:buffer';
import { type Content, MemoryContent } from '../../../schemas/content.js';
import { type Fault, FaultError, quote } from '../../../schemas/fault.js';
import {
  canonicalEncoding,
  codePages,
  isKnownEncoding,
  MARKING_BYTES,
  markingOf,
  UTF8,
  WINDOWS_1252,
} from './encodings.js';
import { type Position, positionAfter, START } from './position.js';

export type Warn = (warning: Fault) => void;

const CTRL_Z = 0x1a;
const OPTION_HINT = 'Name the true encoding in the parser’s `encoding` option, such as windows-1252 or iso-8859-2.';

/** Bytes such as `Ã¼` that real Windows-1252 hardly has. After a guess, they show UTF-8 with a stray byte. */
const COMMON_UTF8 = /[\xC2\xC3][\x80-\xBF]|\xE2[\x80-\x82][\x80-\xBF]/;

/**
 * A byte-order mark or UTF-16's zero bytes decide first, then `encoding`, then the first character beyond ASCII:
 * UTF-8 if it is that, else Windows-1252 with a warning. Invalid bytes throw a located {@link FaultError}.
 */
export function decodeText(bytes: Buffer, encoding?: string, warn?: Warn): string {
  const mayBeUtf8 = encoding === undefined || canonicalEncoding(encoding) === UTF8;
  if (mayBeUtf8 && markingOf(bytes) === undefined && isUtf8(bytes) && bytes.at(-1) !== CTRL_Z) return bytes.toString();
  return [...decodeChunks(new MemoryContent(bytes), encoding, warn)].join('');
}

/** {@link decodeText} in pieces, for a document of any size. The Ctrl-Z with which DOS ends a file is left out. */
export function* decodeChunks(content: Content, declared?: string, warn?: Warn): Generator<string> {
  let held = '';
  for (const piece of decodeAll(content, declared, warn)) {
    const text = held + piece;
    held = text.charCodeAt(text.length - 1) === CTRL_Z ? text.slice(-1) : '';
    yield held === '' ? text : text.slice(0, -1);
  }
}

function* decodeAll(content: Content, declared?: string, warn?: Warn): Generator<string> {
  const marking = markingOf(content.slice(0, MARKING_BYTES));
  let encoding = marking?.encoding ?? (declared === undefined ? undefined : canonicalEncoding(declared));
  if (encoding !== undefined && !isKnownEncoding(encoding)) {
    const message = `the encoding ${quote(encoding)} is not known`;
    throw new FaultError({ code: 'unknown-encoding', message, place: { line: 1 }, hint: OPTION_HINT });
  }

  let decoder = encoding === undefined ? utf8Decoder : decoderOf(encoding);
  let position: Position = START;
  let guessedAt: Position | undefined;
  let hasEvidence = marking !== undefined || encoding === UTF8;
  const checked = (text: string, invalidAt: number): string => {
    if (invalidAt !== -1) throw invalidBytes(encoding ?? UTF8, positionAfter(text.slice(0, invalidAt), position));
    position = positionAfter(text, position);
    return text;
  };

  for (const bytes of wholeUtf8Characters(content.chunks(), marking?.markBytes ?? 0)) {
    if (!hasEvidence && !isAscii(bytes)) {
      hasEvidence = true;
      const start = bytes.findIndex((byte) => byte > 0x7f);
      const place = positionAfter(bytes.toString('latin1', 0, start), position);
      const looksLikeUtf8 = isUtf8(bytes.subarray(start, start + utf8Length(bytes[start] ?? 0)));
      if (encoding === undefined && !looksLikeUtf8) {
        encoding = WINDOWS_1252;
        guessedAt = place;
        decoder = decoderOf(encoding);
        const message = 'the text is not UTF-8, and was read as Windows-1252';
        warn?.({ code: 'guessed-encoding', message, place, hint: OPTION_HINT });
      } else if (encoding !== undefined && isUtf8(bytes)) {
        const message = `the text was read as ${declared}, as declared, but looks like UTF-8`;
        warn?.({ code: 'encoding-mismatch', message, place, hint: 'If it is, set `encoding: utf-8` on the parser.' });
      }
    }
    if (guessedAt && COMMON_UTF8.test(bytes.toString('latin1'))) throw invalidBytes(UTF8, guessedAt);
    const text = decoder.write(bytes);
    yield checked(text, decoder.invalidAt(text, bytes));
  }
  const rest = decoder.end();
  const endsInHalfAUnit = encoding?.startsWith('UTF-16') === true && content.size % 2 === 1;
  yield checked(rest, endsInHalfAUnit ? rest.length : decoder.invalidAt(rest, Buffer.alloc(0)));
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string;
  /** The index of the first character that stands for invalid bytes, or -1. */
  invalidAt(text: string, bytes: Buffer): number;
}

const utf8Decoder: Decoder = {
  write: (bytes) => bytes.toString(),
  end: () => '',
  invalidAt(text, bytes) {
    if (isUtf8(bytes)) return -1;
    // A U+FFFD that the sender wrote is valid, so look for where the bytes stop surviving a round trip.
    const again = Buffer.from(text);
    const offset = again.findIndex((byte, index) => byte !== bytes[index]);
    return again.toString('utf8', 0, offset + 1).length - 1;
  },
};

function decoderOf(encoding: string): Decoder {
  if (encoding === UTF8) return utf8Decoder;
  const decoder = codePages().getDecoder(encoding, { stripBOM: false });
  const invalid = encoding.startsWith('UTF-16') ? /\p{Surrogate}/u : /\uFFFD/;
  let heldBack = '';
  return {
    write(bytes) {
      const text = heldBack + decoder.write(bytes);
      heldBack = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : '';
      return heldBack === '' ? text : text.slice(0, -1);
    },
    end: () => heldBack + (decoder.end() ?? ''),
    invalidAt: (text) => text.search(invalid),
  };
}

function invalidBytes(encoding: string, place: Position): FaultError {
  const message = `the bytes here are not valid ${encoding}`;
  return new FaultError({ code: 'invalid-encoding', message, place, hint: OPTION_HINT });
}

function utf8Length(leadByte: number): number {
  return leadByte >= 0xf0 ? 4 : leadByte >= 0xe0 ? 3 : leadByte >= 0xc0 ? 2 : 1;
}

/** The same bytes without the first `skip`, cut so that no UTF-8 character spans two pieces. */
function* wholeUtf8Characters(chunks: Iterable<Buffer>, skip: number): Generator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for (const chunk of chunks) {
    const bytes = rest.length === 0 ? chunk.subarray(skip) : Buffer.concat([rest, chunk]);
    skip = Math.max(0, skip - chunk.length);
    const open = [3, 2, 1].find((back) => utf8Length(bytes[bytes.length - back] ?? 0) > back) ?? 0;
    rest = bytes.subarray(bytes.length - open);
    yield bytes.subarray(0, bytes.length - open);
  }
  yield rest;
}
