import { isTagByte } from './tag.js';
import { COMPONENT, ELEMENT, REPEAT } from './tape.js';

/** Each is one character per byte of the delimiter, or `''` if there is none. */
export interface Delimiters {
  readonly component: string;
  readonly element: string;
  readonly repeat: string;
  readonly release: string;
  /** A final `\n` stands for any line break, which then ends a segment as well. */
  readonly terminator: string;
  /** What follows a tag in place of the element separator. Anywhere else it is text. */
  readonly tag?: string;
}

// What a byte means to the lexer. A smaller number is a byte to put on the tape.
export const END = 0x100;
export const RELEASE = 0x101;
export const LINE_BREAK = 0x102;
export const NOT_ASCII = 0x103;
/** The first byte of a delimiter of several bytes, or of a character that merely starts like one. */
export const WIDE = 0x104;

export const CR = 0x0d;
export const LF = 0x0a;

export const isLineBreak = (byte: number | undefined): boolean => byte === LF || byte === CR;

/** Blanks, control characters, and the bytes of no-break spaces and byte-order marks. */
export function isFiller(byte: number): boolean {
  if (byte < 0x7f) return byte <= 0x20;
  return byte === 0xa0 || byte === 0xc2 || byte === 0xef || byte === 0xbb || byte === 0xbf;
}

/** A set of delimiters as the table that drives the lexer. */
export class Syntax {
  readonly meanings = new Uint16Array(256);
  private readonly wide: { readonly bytes: Buffer; readonly meaning: number }[] = [];
  readonly endsAtLineBreak: boolean;
  /** Each delimiter is one byte, and only the terminator ends a segment. */
  readonly isSimple: boolean;
  /** The byte of {@link Delimiters.tag}, or -1. */
  readonly tagMark: number;

  constructor(readonly delimiters: Delimiters) {
    this.endsAtLineBreak = delimiters.terminator.endsWith('\n');
    this.tagMark = delimiters.tag?.charCodeAt(0) ?? -1;
    for (let byte = 0; byte < 256; byte++) this.meanings[byte] = byte < 0x80 ? byte : NOT_ASCII;
    this.define(delimiters.component, COMPONENT);
    this.define(delimiters.repeat, REPEAT);
    this.define(delimiters.element, ELEMENT);
    this.define(delimiters.release, RELEASE);
    this.define(delimiters.terminator.replace('\n', ''), END);
    this.meanings[CR] = this.meanings[LF] = LINE_BREAK;
    this.isSimple =
      this.wide.length === 0 && this.meanings[delimiters.terminator.charCodeAt(0)] === END && !this.endsAtLineBreak;
  }

  /** The delimiter of several bytes that starts here. Wrapping may have split it. */
  wideAt(window: Buffer, start: number): { meaning: number; end: number } | undefined {
    for (const { bytes, meaning } of this.wide) {
      let end = start;
      let matched = 0;
      for (; matched < bytes.length; end++) {
        if (window[end] === bytes[matched]) matched++;
        else if (!isLineBreak(window[end])) break;
      }
      if (matched === bytes.length) return { meaning, end };
    }
    return undefined;
  }

  isTerminator(window: Buffer, at: number): boolean {
    const meaning = this.meanings[window[at] ?? 0];
    return meaning === WIDE ? this.wideAt(window, at)?.meaning === END : meaning === END || meaning === LINE_BREAK;
  }

  /** Whether a tag and an element separator come next. */
  startsSegment(window: Buffer, start: number): boolean {
    let at = start;
    while (at < start + 3 && isTagByte(window[at] ?? 0)) at++;
    const isSeparated = this.tagMark < 0 ? this.meanings[window[at] ?? 0] === ELEMENT : window[at] === this.tagMark;
    return at >= start + 2 && (window[start] ?? 0) >= 0x41 && isSeparated;
  }

  private define(delimiter: string, meaning: number): void {
    if (delimiter === '') return;
    this.meanings[delimiter.charCodeAt(0)] = delimiter.length === 1 ? meaning : WIDE;
    if (delimiter.length > 1) this.wide.push({ bytes: Buffer.from(delimiter, 'latin1'), meaning });
  }
}

const MOST_CACHED = 32;
const cache: Syntax[] = [];

/** The syntax of these delimiters, or undefined if one character has two jobs. */
export function syntaxOf(wanted: Delimiters): Syntax | undefined {
  const { component, element, repeat, release, terminator } = wanted;
  for (const syntax of cache) {
    const known = syntax.delimiters;
    const separatesAlike = known.component === component && known.element === element && known.repeat === repeat;
    const endsAlike = known.terminator === terminator && known.tag === wanted.tag;
    if (separatesAlike && endsAlike && known.release === release) return syntax;
  }
  const used = [component, element, repeat, release, terminator].filter((delimiter) => delimiter !== '');
  if (new Set(used).size < used.length) return undefined;
  const syntax = new Syntax(wanted);
  if (cache.unshift(syntax) > MOST_CACHED) cache.pop();
  return syntax;
}
