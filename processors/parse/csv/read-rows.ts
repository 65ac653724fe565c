import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import type { BlockNotes, Dialect, SourceRow } from '../../../schemas/rows.js';
import { decodeChunks, type Warn } from '../text/decode.js';
import { countOf } from '../text/position.js';
import { SEP_LINE } from './delimiter.js';
import { detectDialect, type Syntax } from './dialect.js';
import { RowScanner, STRAY_QUOTE, UNFINISHED } from './row-scanner.js';

export type { Syntax };

const SAMPLE_CHARACTERS = 65_536;
/** Keeps a step short, and its strings young enough to be collected cheaply. */
const STEP_BYTES = 65_536;
const LONGEST_ROW = 4_000_000;
const QUOTE_HINT = 'A quote inside a quoted cell is written twice. If quotes are plain text here, set `quote: false`.';
const ESCAPE_HINT = "This file seems to put a backslash before a quote. If so, set `escape: '\\'`.";

export class Row implements SourceRow {
  constructor(
    private readonly scanner: RowScanner,
    private readonly source: string,
    private readonly start: number,
    readonly length: number,
    /** The number of cells as written. */
    readonly width: number,
    private known: string[] | undefined,
    readonly line: number,
    readonly nextLine: number,
    /** False for a last row that no line break follows. */
    readonly isEnded: boolean,
  ) {}

  get cells(): string[] {
    if (this.known === undefined) this.scanner.scan(this.source, this.start, (this.known = []));
    return this.known;
  }

  text(): string {
    return this.source.slice(this.start, this.start + this.length - (this.isEnded ? 0 : 1));
  }
}

export interface Reading {
  /** Those of a block that `split` made. */
  readonly notes?: BlockNotes | undefined;
  /** Few rows will be asked for their cells. */
  readonly isSkimming?: boolean;
}

/** The rows that are not blank, a few at a time. Bad quotes or bytes throw a {@link FaultError}. */
export function readRows(content: Content, syntax: Syntax, warn: Warn, reading?: Reading): Generator<Row[]> {
  return new RowReader(syntax, warn, reading).read(content);
}

/** Reads one document, once. */
export class RowReader {
  private scanner = new RowScanner({ delimiter: ',', quote: '"', newline: '\n', trim: false });
  private line: number;
  private unfinished = '';

  constructor(
    private syntax: Syntax,
    private readonly warn: Warn,
    private readonly reading: Reading = {},
  ) {
    this.line = reading.notes?.firstLine ?? 1;
  }

  /** Known from the first step on. */
  get dialect(): Dialect {
    return this.scanner.dialect;
  }

  *read(content: Content): Generator<Row[]> {
    let top: string | undefined = '';
    for (const piece of decodeChunks(
      inSteps(content),
      this.reading.notes?.encoding ?? this.syntax.encoding,
      this.warn,
    )) {
      if (top === undefined) {
        yield this.split(piece, false);
        continue;
      }
      top += piece;
      if (top.length <= SAMPLE_CHARACTERS) continue;
      if (top.length - afterLines(top, this.syntax.skip ?? 0) <= SAMPLE_CHARACTERS && top.length < LONGEST_ROW)
        continue;
      yield this.split(this.begin(top), false);
      top = undefined;
    }
    yield this.split(top === undefined ? '' : this.begin(top), true);
  }

  /** Settles the dialect, and returns the text from the first row on. */
  private begin(top: string): string {
    const noted = this.reading.notes?.csv?.dialect;
    if (noted !== undefined) {
      this.scanner = new RowScanner(noted);
      this.syntax = {};
      return top;
    }
    const [sepLine, named] = SEP_LINE.exec(top) ?? [];
    const skip = Math.max(this.syntax.skip ?? 0, sepLine === undefined ? 0 : 1);
    const text = top.slice(afterLines(top, skip));
    if (text === '' && top.length >= LONGEST_ROW) throw this.tooLong();
    const syntax = { ...this.syntax, delimiter: this.syntax.delimiter ?? named };
    const isWhole = text.length <= SAMPLE_CHARACTERS;
    this.scanner = new RowScanner(detectDialect(text.slice(0, SAMPLE_CHARACTERS), isWhole, syntax, this.warn));
    this.line += skip;
    return text;
  }

  /** The rows that `more` completes. */
  private split(more: string, isLast: boolean): Row[] {
    const { scanner } = this;
    const { newline } = scanner.dialect;
    const { comment } = this.syntax;
    const isSkimming = this.reading.isSkimming === true;
    // Unlike `+`, joining gives a flat string, whose characters are quicker to read.
    const text = [this.unfinished, more, isLast ? newline : ''].join('');
    this.refuseBinary(text);
    const rows: Row[] = [];
    let start = 0;
    while (start < text.length) {
      if (comment !== undefined && text.startsWith(comment, start)) {
        const end = text.indexOf(newline, start);
        if (end === -1) break;
        start = end + 1;
        this.line++;
        continue;
      }
      const cells = isSkimming ? undefined : [];
      const end = scanner.scan(text, start, cells);
      if (end === UNFINISHED) break;
      if (end === STRAY_QUOTE)
        throw this.badQuote('stray-quote', 'a quoted cell goes on after its closing quote', text, start);
      if (end - start > LONGEST_ROW) throw this.tooLong();
      const { line } = this;
      this.line += scanner.hasQuotes ? countOf(newline, text, start, end) : 1;
      const isEnded = !isLast || end < text.length || text[end - 2] === '\r';
      const row = new Row(scanner, text, start, end - start, scanner.width, cells, line, this.line, isEnded);
      if (scanner.opensWithText(text, start) || !row.cells.every(isBlank)) rows.push(row);
      start = end;
    }

    this.unfinished = text.slice(start);
    if (this.unfinished.length > LONGEST_ROW) throw this.tooLong();
    if (isLast && this.unfinished !== '') {
      throw this.badQuote(
        'unclosed-quote',
        'a quote in this row is never closed',
        text,
        start,
        'The file may be cut off. ',
      );
    }
    return rows;
  }

  private refuseBinary(text: string): void {
    const zeroAt = text.indexOf('\0');
    if (zeroAt === -1) return;
    this.line += countOf(this.dialect.newline, text, 0, zeroAt);
    const hint = 'The file may be damaged, or in UTF-16: name that in the parser’s `encoding` option.';
    throw this.fault('not-text', 'there is a zero byte here, which text does not have', hint);
  }

  private badQuote(code: string, message: string, text: string, start: number, cause = ''): FaultError {
    const { escape, quote, newline } = this.dialect;
    const isEscaped =
      escape === undefined && text.slice(start, text.indexOf(newline, start) >>> 0).includes(`\\${quote}`);
    return this.fault(code, message, isEscaped ? ESCAPE_HINT : cause + QUOTE_HINT);
  }

  private tooLong(): FaultError {
    const hint = this.dialect.quote === false ? 'Is this a CSV file?' : 'A quote in it may never be closed.';
    return this.fault('row-too-long', `this row has more than ${LONGEST_ROW} characters`, hint);
  }

  private fault(code: string, message: string, hint: string): FaultError {
    return new FaultError({ code, message, place: { line: this.line }, hint });
  }
}

/** DOS programs end a file with Ctrl-Z. */
export function isBlank(cell: string): boolean {
  return cell.trim() === '' || cell === '\x1a';
}

/** Where the text goes on after so many lines, or its length. */
function afterLines(text: string, count: number): number {
  const lineBreak = /\r{0,2}\n|\r/g;
  for (let line = 0; line < count; line++) if (!lineBreak.test(text)) return text.length;
  return lineBreak.lastIndex;
}

function inSteps(content: Content): Content {
  return {
    size: content.size,
    slice: (start, end) => content.slice(start, end),
    *chunks() {
      for (const chunk of content.chunks()) {
        for (let start = 0; start < chunk.length; start += STEP_BYTES) yield chunk.subarray(start, start + STEP_BYTES);
      }
    },
  };
}
