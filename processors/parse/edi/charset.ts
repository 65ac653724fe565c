import { isUtf8 } from 'node:buffer';
import { codePages } from '../text/encodings.js';
import type { DeclaredCharset } from './dialect.js';
import type { Lexer } from './lexer.js';
import { LATIN1, type Override, UTF8 } from './override.js';
import { COMPONENT, type Tape } from './tape.js';

export interface CharsetEvidence {
  readonly declared: DeclaredCharset | undefined;
  readonly override: Override | undefined;
  readonly isUnicode: boolean;
}

export interface Decoded {
  readonly tape: Tape;
  /** `offset` is on the lexer's tape. `bad-character` is an error, `charset-mismatch` a warning. */
  readonly problem?: { readonly code: 'bad-character' | 'charset-mismatch'; readonly message: string; offset: number };
}

export const CHARSET_HINT =
  'Set the `encoding` of the partner, or of the parser, to the charset that the sender really uses.';

const WESTERN = 'windows-1252';
/** ISO 2022 changes the charset with ESC and with shift-out. */
const SHIFTS = [0x1b, 0x0e];

/** Turns what the lexer holds into a tape. Each message is judged by its own bytes, so chunks and joins play no part. */
export function decodeTape(lexer: Lexer, { declared, override, isUnicode }: CharsetEvidence): Decoded {
  const offset = lexer.firstHigh;
  if (declared?.encoding === 'iso-2022' && !override) {
    const escape = lexer.tape.subarray(0, lexer.length).findIndex((byte) => SHIFTS.includes(byte));
    const message = `${declared.name} switches charsets by escape sequences, which cannot be read`;
    if (escape >= 0) return { tape: asLatin1(lexer), problem: { code: 'bad-character', message, offset: escape } };
  }
  if (offset < 0) return { tape: asLatin1(lexer) };

  const asUtf8 = readAsUtf8(lexer);
  const looksUtf8 = asUtf8 !== undefined;
  if (asUtf8 && isUnicode) return asUtf8;
  if (override) return decodeAsTold(lexer, override, asUtf8);

  const encoding = looksUtf8 ? UTF8 : singleByteEncoding(declared?.encoding, lexer.hasHighControl);
  const decoded = asUtf8 ?? recode(lexer, encoding);
  const isFairGuess = !declared || (declared.encoding === undefined && looksUtf8);
  if (decoded.problem || isFairGuess || encoding === declared.encoding) return decoded;
  const claim = `${JSON.stringify(declared.name)} (${declared.encoding ?? 'not a known charset'})`;
  const message = `the interchange declares ${claim}, but the text was read as ${encoding}, which its bytes fit`;
  return { tape: decoded.tape, problem: { code: 'charset-mismatch', message, offset } };
}

function decodeAsTold(lexer: Lexer, { encoding, pairing }: Override, asUtf8: Decoded | undefined): Decoded {
  const looksUtf8 = asUtf8 !== undefined;
  const offset = lexer.firstHigh;
  if (encoding === UTF8) {
    if (asUtf8) return asUtf8;
    return { tape: asLatin1(lexer), problem: { code: 'bad-character', message: 'the text is not UTF-8', offset } };
  }
  const decoded = pairing ? recodeValues(lexer, encoding) : recode(lexer, encoding);
  const hasControls = lexer.hasHighControl && /^(iso.?8859|latin)/.test(encoding);
  if (decoded.problem || !(looksUtf8 || hasControls)) return decoded;
  const likely = looksUtf8 ? 'UTF-8' : 'a Windows or DOS code page';
  const message = `the text was read as ${encoding}, as configured, but its bytes look like ${likely}`;
  return { tape: decoded.tape, problem: { code: 'charset-mismatch', message, offset } };
}

/** For a charset of several bytes to a character, which no table of single bytes can decode. */
function recodeValues(lexer: Lexer, encoding: string): Decoded {
  const binaryStarts = new Set(lexer.binaries.filter((_, index) => index % 2 === 0));
  let offset = -1;
  const tape = asLatin1(lexer).replace(/[^\xf8-\xfb]+/g, (value, at: number) => {
    if (binaryStarts.has(at) || !/[\xc2\xc3]/.test(value)) return value;
    const text = codePages().decode(Buffer.from(Buffer.from(value, 'latin1').toString(), 'latin1'), encoding);
    if (offset < 0 && text.includes('\ufffd')) offset = at;
    return Buffer.from(text).toString('latin1');
  });
  if (offset < 0) return { tape };
  return { tape, problem: { code: 'bad-character', message: `the text is not ${encoding}`, offset } };
}

/** Bytes from 0x80 to 0x9f betray the Windows code page for the same script. */
const WINDOWS_TWINS: Readonly<Record<string, string>> = {
  'iso-8859-2': 'windows-1250',
  'iso-8859-4': 'windows-1257',
  'iso-8859-5': 'windows-1251',
  'iso-8859-6': 'windows-1256',
  'iso-8859-7': 'windows-1253',
  'iso-8859-8': 'windows-1255',
  'iso-8859-9': 'windows-1254',
};

function singleByteEncoding(declared: string | undefined, hasHighControl: boolean): string {
  if (!declared?.startsWith('iso-8859')) return WESTERN;
  return hasHighControl ? (WINDOWS_TWINS[declared] ?? WESTERN) : declared;
}

function asLatin1(lexer: Lexer): Tape {
  return lexer.tape.toString('latin1', 0, lexer.length);
}

/** The byte that the lexer wrote as two at this offset, or -1. */
function highByteAt(tape: Buffer, at: number): number {
  const lead = tape[at] ?? 0;
  return lead === 0xc2 || lead === 0xc3 ? ((lead & 3) << 6) | ((tape[at + 1] ?? 0) & 0x3f) : -1;
}

/** Undefined unless the bytes that were sent are well-formed UTF-8. Binary data is left as it is. */
function readAsUtf8({ tape, length, firstHigh, binaries }: Lexer): Decoded | undefined {
  if (highByteAt(tape, firstHigh) < 0xc2 || highByteAt(tape, firstHigh + 2) >> 6 !== 2) return undefined;
  const narrowed = Buffer.allocUnsafe(length);
  // Only what is beyond ASCII needs the check, with a zero for whatever stood between.
  const high = Buffer.allocUnsafe(length - firstHigh + 1);
  let size = 0;
  let highSize = 0;
  let highEnd = -1;
  for (let range = -1; range < binaries.length; range += 2) {
    const end = binaries[range + 1] ?? length;
    for (let at = range < 0 ? 0 : (binaries[range] ?? 0); at < end; at++) {
      let byte = tape[at] ?? 0;
      if (byte === 0xc2 || byte === 0xc3) {
        if (at !== highEnd) high[highSize++] = 0;
        byte = high[highSize++] = highByteAt(tape, at++);
        highEnd = at + 1;
      }
      narrowed[size++] = byte;
    }
    if (end < length) size += tape.copy(narrowed, size, end, binaries[range + 2] ?? end);
  }
  return isUtf8(high.subarray(0, highSize)) ? { tape: narrowed.toString('latin1', 0, size) } : undefined;
}

function recode(lexer: Lexer, encoding: string): Decoded {
  if (encoding === LATIN1 || (encoding === WESTERN && !lexer.hasHighControl)) return { tape: asLatin1(lexer) };
  const { tape, length, binaries } = lexer;
  const table = tableOf(encoding);
  const recoded = Buffer.allocUnsafe(length * 2);
  let size = 0;
  for (let range = -1; range < binaries.length; range += 2) {
    const end = binaries[range + 1] ?? length;
    for (let at = binaries[range] ?? 0; at < end; at++) {
      const byte = tape[at] ?? 0;
      if (byte < 0x80 || byte >= COMPONENT) {
        recoded[size++] = byte;
        continue;
      }
      const sent = highByteAt(tape, at++);
      const character = table[sent - 0x80];
      if (!character) {
        const message = `the byte 0x${sent.toString(16)} is not a character in ${encoding}`;
        return { tape: asLatin1(lexer), problem: { code: 'bad-character', message, offset: at } };
      }
      for (const part of character) recoded[size++] = part;
    }
    size += tape.copy(recoded, size, end, binaries[range + 2] ?? end);
  }
  return { tape: recoded.toString('latin1', 0, size) };
}

/** The UTF-8 of each byte from 0x80 on. */
type Table = readonly (readonly number[] | undefined)[];
const tables = new Map<string, Table>();

function tableOf(encoding: string): Table {
  let table = tables.get(encoding);
  if (!table) {
    table = Array.from({ length: 0x80 }, (_, index) => {
      const character = codePages().decode(Buffer.of(0x80 + index), encoding);
      return character === '\ufffd' ? undefined : [...Buffer.from(character)];
    });
    tables.set(encoding, table);
  }
  return table;
}
