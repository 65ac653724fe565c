import { createRequire } from 'node:module';
import type Papa from 'papaparse';
import type { Content } from '../../../schemas/content.js';
import { FaultError, quote as quoted } from '../../../schemas/fault.js';
import { decodeChunks, type Warn } from '../text/decode.js';
import { countOf } from '../text/position.js';
import { fitDelimiters, hasPlainQuotes, maskQuoted, sampleLines, SEP_LINE } from './delimiter.js';

const SAMPLE_CHARACTERS = 65_536;
const LONGEST_ROW = 4_000_000;
const QUOTE_HINT = 'A quote inside a quoted cell is written twice. If quotes are plain text here, set `quote: false`.';

export interface Row {
  readonly cells: string[];
  readonly line: number;
  /** False for a last row that no line break follows. */
  readonly isEnded: boolean;
}

export interface Syntax {
  readonly delimiter?: string | undefined;
  readonly quote?: string | false | undefined;
  readonly encoding?: string | undefined;
}

let papa: typeof Papa | undefined;

/** The rows that are not blank, a chunk's worth at a time. Bad quotes or bytes throw a {@link FaultError}. */
export function* readRows(content: Content, syntax: Syntax, warn: Warn): Generator<Row[]> {
  let splitter: RowSplitter | undefined;
  let text = '';
  for (const piece of decodeChunks(content, syntax.encoding, warn)) {
    text += piece;
    if (splitter === undefined && text.length <= SAMPLE_CHARACTERS) continue;
    splitter ??= new RowSplitter(text, syntax, warn);
    yield splitter.split(text, false);
    text = '';
  }
  yield (splitter ?? new RowSplitter(text, syntax, warn)).split(text, true);
}

class RowSplitter {
  private readonly config: Papa.ParseConfig<string[][]>;
  private readonly newline: '\n' | '\r';
  private readonly quote: string | false;
  private skip: number;
  private line: number;
  private unfinished = '';

  constructor(start: string, { delimiter, quote: givenQuote }: Syntax, warn: Warn) {
    const [sepLine = '', named] = SEP_LINE.exec(start) ?? [];
    const sample = start.slice(sepLine.length, SAMPLE_CHARACTERS);
    const quote = givenQuote ?? detectQuote(sample, warn);
    const masked = maskQuoted(sample, quote);
    this.skip = sepLine.length;
    this.line = sepLine === '' ? 1 : 2;
    this.quote = quote;
    this.newline = !masked.includes('\n') && /\r(?!$)/.test(masked) ? '\r' : '\n';
    this.config = {
      delimiter: chooseDelimiter(delimiter ?? named, sampleLines(masked, start.length <= SAMPLE_CHARACTERS), warn),
      newline: this.newline,
      ...(quote === false ? { fastMode: true } : { quoteChar: quote }),
    };
  }

  /** The rows that `more` completes. */
  split(more: string, isLast: boolean): Row[] {
    papa ??= createRequire(import.meta.url)('papaparse') as typeof Papa;
    const given = this.unfinished + more.slice(this.skip);
    const text = isLast ? given + this.newline : given;
    this.refuseBinary(text);
    const rows: Row[] = [];
    let start = 0;
    const step = ({ data: [cells = []], errors, meta: { cursor: end } }: Papa.ParseStepResult<string[][]>): void => {
      if (errors.length > 0) throw this.fault('stray-quote', 'a quoted cell goes on after its closing quote');
      if (end - start > LONGEST_ROW) throw this.tooLong();
      if (text[end - 2] === '\r') this.dropCarriageReturn(cells, text.slice(start, end - 1));
      if (!cells.every(isBlank))
        rows.push({ cells, line: this.line, isEnded: end <= given.length || text[end - 2] === '\r' });
      this.line += countOf(this.newline, text, start, end);
      start = end;
    };
    new papa.Parser({ ...this.config, step }).parse(text, 0, true);

    this.skip = 0;
    this.unfinished = text.slice(start);
    if (this.unfinished.length > LONGEST_ROW) throw this.tooLong();
    if (isLast && this.unfinished !== '') {
      throw this.fault(
        'unclosed-quote',
        'a quote in this row is never closed',
        `The file may be cut off. ${QUOTE_HINT}`,
      );
    }
    return rows;
  }

  /** Rows end at LF, so that a file may mix LF and CRLF. That leaves the CR on a last cell without quotes. */
  private dropCarriageReturn(cells: string[], row: string): void {
    const last = cells.at(-1) ?? '';
    const isUnquoted = row === last || (row.endsWith(last) && row.at(-last.length - 1) === this.config.delimiter);
    if (isUnquoted && last.endsWith('\r')) cells[cells.length - 1] = last.slice(0, -1);
  }

  private refuseBinary(text: string): void {
    const zeroAt = text.indexOf('\0');
    if (zeroAt === -1) return;
    this.line += countOf(this.newline, text, 0, zeroAt);
    const hint = 'The file may be damaged, or in UTF-16: name that in the parser’s `encoding` option.';
    throw this.fault('not-text', 'there is a zero byte here, which text does not have', hint);
  }

  private tooLong(): FaultError {
    const hint = this.quote === false ? 'Is this a CSV file?' : 'A quote in it may never be closed.';
    return this.fault('row-too-long', `this row has more than ${LONGEST_ROW} characters`, hint);
  }

  private fault(code: string, message: string, hint = QUOTE_HINT): FaultError {
    return new FaultError({ code, message, place: { line: this.line }, hint });
  }
}

/** DOS programs end a file with Ctrl-Z. */
export function isBlank(cell: string): boolean {
  return cell.trim() === '' || cell === '\x1a';
}

function detectQuote(sample: string, warn: Warn): string | false {
  if (!hasPlainQuotes(sample)) return '"';
  const message = 'quotes were read as plain text, since a cell starts with one and none ends with one';
  warn({ code: 'guessed-quote', message, place: {}, hint: 'Set the parser’s `quote` option.' });
  return false;
}

function chooseDelimiter(given: string | undefined, lines: readonly string[], warn: Warn): string {
  if (given === undefined) return detectDelimiter(lines, warn);
  const [other] = lines[0]?.includes(given) ? [] : fitDelimiters(lines);
  if (other?.isInFirstLine && other.share === 1) {
    const message = `the first row has no ${quoted(given)}, so it is one cell, but ${quoted(other.delimiter)} fits`;
    warn({ code: 'unused-delimiter', message, place: {}, hint: 'Check the parser’s `delimiter` option.' });
  }
  return given;
}

function detectDelimiter(lines: readonly string[], warn: Warn): string {
  const [best, next] = fitDelimiters(lines);
  if (best === undefined) return ',';
  if (next?.share === best.share && next.isInFirstLine === best.isInFirstLine) {
    const message = `the delimiter was taken to be ${quoted(best.delimiter)}, but ${quoted(next.delimiter)} fits too`;
    warn({ code: 'guessed-delimiter', message, place: {}, hint: 'Set the parser’s `delimiter` option.' });
  }
  return best.delimiter;
}
