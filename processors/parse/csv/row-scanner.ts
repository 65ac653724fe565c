import type { Dialect } from '../../../schemas/rows.js';

/** The text ends before the row does. */
export const UNFINISHED = -1;
/** A quoted cell goes on after its closing quote. */
export const STRAY_QUOTE = -2;

const [TAB, CARRIAGE_RETURN, SPACE, DELETE] = [0x09, 0x0d, 0x20, 0x7f];
const NONE = -1;

/** Finds where rows and cells end. It can measure a row without making strings, which is all that a first pass needs. */
export class RowScanner {
  /** The number of cells in the row that was scanned last. */
  width = 0;
  /** Whether that row has a quoted cell, and so may have several lines. */
  hasQuotes = false;
  private readonly delimiter: number;
  private readonly newline: number;
  private readonly quote: number;
  private readonly escape: number;

  constructor(readonly dialect: Dialect) {
    this.delimiter = dialect.delimiter.charCodeAt(0);
    this.newline = dialect.newline.charCodeAt(0);
    this.quote = dialect.quote === false ? NONE : dialect.quote.charCodeAt(0);
    this.escape =
      dialect.escape === undefined || dialect.escape === dialect.quote ? NONE : dialect.escape.charCodeAt(0);
  }

  /** Returns the index after the row's line break, {@link UNFINISHED} or {@link STRAY_QUOTE}. */
  scan(text: string, from: number, cells: string[] | undefined): number {
    const { delimiter, newline, quote, escape } = this;
    const { trim } = this.dialect;
    const { length } = text;
    this.hasQuotes = false;
    for (let at = from, width = 1; ; width++) {
      if (trim) at = this.afterBlanks(text, at);
      if (at >= length) return UNFINISHED;
      let code = text.charCodeAt(at);
      if (code === quote) {
        this.hasQuotes = true;
        at = this.afterQuoted(text, at + 1, cells);
        if (at !== UNFINISHED) at = this.afterBlanks(text, at);
        if (at === UNFINISHED || at >= length) return UNFINISHED;
        code = text.charCodeAt(at);
        if (code !== delimiter && code !== newline) return STRAY_QUOTE;
      } else {
        const start = at;
        while (code !== delimiter && code !== newline) {
          at += code === escape && this.isEscapable(text.charCodeAt(at + 1)) ? 2 : 1;
          if (at >= length) return UNFINISHED;
          code = text.charCodeAt(at);
        }
        if (cells !== undefined) {
          let end = at;
          if (code === newline) while (end > start && text.charCodeAt(end - 1) === CARRIAGE_RETURN) end--;
          const cell = escape === NONE ? text.slice(start, end) : this.resolved(text.slice(start, end), false);
          cells.push(trim ? cell.trim() : cell);
        }
      }
      at++;
      if (code === newline) {
        this.width = width;
        return at;
      }
    }
  }

  /** Whether the row's first character alone shows that it is not blank. */
  opensWithText(text: string, start: number): boolean {
    const code = text.charCodeAt(text.charCodeAt(start) === this.quote ? start + 1 : start);
    return code > SPACE && code < DELETE && code !== this.delimiter && code !== this.quote;
  }

  private afterBlanks(text: string, from: number): number {
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === this.delimiter || code === this.newline) break;
      if (code !== SPACE && code !== TAB && code !== CARRIAGE_RETURN) break;
    }
    return at;
  }

  private afterQuoted(text: string, start: number, cells: string[] | undefined): number {
    const { quote, escape } = this;
    let isPlain = true;
    for (let at = start; at < text.length - 1; at++) {
      const code = text.charCodeAt(at);
      if (code !== quote && code !== escape) continue;
      const next = text.charCodeAt(at + 1);
      if (code === quote && next !== quote) {
        cells?.push(isPlain ? text.slice(start, at) : this.resolved(text.slice(start, at), true));
        return at + 1;
      }
      isPlain = false;
      if (this.isEscapable(next)) at++;
    }
    return UNFINISHED;
  }

  /** Before any other character an escape is text, so that `C:\temp` stays as it is. */
  private isEscapable(code: number): boolean {
    return code === this.quote || code === this.escape || code === this.delimiter;
  }

  private resolved(cell: string, isQuoted: boolean): string {
    let [result, start] = ['', 0];
    for (let at = 0; at < cell.length - 1; at++) {
      const code = cell.charCodeAt(at);
      if ((code === this.escape || (isQuoted && code === this.quote)) && this.isEscapable(cell.charCodeAt(at + 1))) {
        result += cell.slice(start, at);
        start = ++at;
      }
    }
    return result + cell.slice(start);
  }
}
