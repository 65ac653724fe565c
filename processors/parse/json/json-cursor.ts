import { FaultError } from '../../../schemas/fault.js';
import type { Position } from '../text/position.js';
import { MOST_BYTES } from '../tree/whole-document.js';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  END,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from './characters.js';
import { explainUnexpected } from './explain-unexpected.js';

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const STRING_STOP = /[^ !#-[\]-\uffff]/;
const WORD_END = /[ \t\r\n,:"[\]{}]/g;

/** The text of one value, which is not yet known to be valid. */
export interface JsonText {
  readonly text: string;
  readonly from: Position;
  /** How deep it is nested at most. */
  readonly depth: number;
  /** Whether it passed the limit, so that `text` is only its start. */
  readonly isTooLong: boolean;
}

/** Moves through JSON that comes in pieces, and finds where values end without reading them. */
export class JsonCursor {
  /** How many pieces were taken so far. */
  pieces = 0;
  private readonly source: Iterator<string>;
  private text = '';
  private at = 0;
  /** The characters before `text`. */
  private before = 0;
  private line: number;
  private lineStart = 0;
  private afterCr = -1;

  constructor(pieces: Iterable<string>, firstLine = 1) {
    this.source = pieces[Symbol.iterator]();
    this.line = firstLine;
  }

  position(): Position {
    return { line: this.line, column: this.before + this.at - this.lineStart + 1 };
  }

  /** The next character that is not white space. */
  peek(): number {
    do {
      for (const { text } = this; this.at < text.length; this.at++) {
        const code = text.charCodeAt(this.at);
        if (code === LF || code === CR) this.noteBreak(code, this.at);
        else if (code !== SPACE && code !== 0x09) return code;
      }
    } while (this.nextPiece());
    return END;
  }

  take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  /** It throws where no value can start. */
  takeValue(): JsonText {
    const first = this.peek();
    const from = this.position();
    if (first === QUOTE || first === OPEN_OBJECT || first === OPEN_ARRAY) return this.takeEnclosed(from);
    if (first === END || ',:]}'.includes(String.fromCharCode(first))) throw this.expected('a value');
    let text = '';
    do {
      WORD_END.lastIndex = this.at;
      const end = WORD_END.exec(this.text)?.index ?? this.text.length;
      text += this.text.slice(this.at, (this.at = end));
    } while (this.at === this.text.length && text.length <= MOST_BYTES && this.nextPiece());
    return { text, from, depth: 0, isTooLong: text.length > MOST_BYTES };
  }

  /** The cursor is of no use after this. */
  expected(what: string, hint?: string): FaultError {
    const place = this.position();
    let rest = this.text.slice(this.at);
    while (rest.length < 20 && this.nextPiece()) rest += this.text;
    return new FaultError(explainUnexpected(what, rest.slice(0, 20), place, hint));
  }

  /** It stops early at what is plainly wrong, so that a lost quote or bracket does not swallow the file. */
  private takeEnclosed(from: Position): JsonText {
    let taken = '';
    let depth = 0;
    let deepest = 0;
    let inString = false;
    let isEscaped = false;
    let previous = COMMA;
    do {
      const { text, at: start } = this;
      // Inside a long string, such as an attachment, a search is quicker than the loop.
      const skipped: number = inString && !isEscaped ? text.search(STRING_STOP) : start;
      for (let at = skipped === -1 ? text.length : skipped; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (inString) {
          if (isEscaped) isEscaped = false;
          else if (code === QUOTE) inString = false;
          else if (code === BACKSLASH) isEscaped = true;
          if (code >= SPACE && (inString || depth > 0)) continue;
        } else if (code <= SPACE) {
          if (code === LF || code === CR) this.noteBreak(code, at);
          continue;
        } else {
          const last = previous;
          previous = code;
          if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
            if (++depth > deepest) deepest = depth;
            if (last === COMMA || last === COLON || last === OPEN_ARRAY) continue;
          } else if (code === CLOSE_OBJECT || code === CLOSE_ARRAY) {
            if (--depth > 0) continue;
          } else {
            inString = code === QUOTE;
            continue;
          }
        }
        this.at = at + 1;
        taken += text.slice(start, this.at);
        return { text: taken, from, depth: deepest, isTooLong: taken.length > MOST_BYTES };
      }
      taken += text.slice(start);
      this.at = text.length;
    } while (taken.length <= MOST_BYTES && this.nextPiece());
    return { text: taken, from, depth: deepest, isTooLong: taken.length > MOST_BYTES };
  }

  private noteBreak(code: number, at: number): void {
    const offset = this.before + at;
    if (code === CR || offset !== this.afterCr) this.line++;
    if (code === CR) this.afterCr = offset + 1;
    this.lineStart = offset + 1;
  }

  private nextPiece(): boolean {
    const next = this.source.next();
    if (next.done) return false;
    this.before += this.text.length;
    this.text = next.value;
    this.at = 0;
    this.pieces++;
    return true;
  }
}
