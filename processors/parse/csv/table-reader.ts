import type { Content } from '../../../schemas/content.js';
import { FaultError, quote } from '../../../schemas/fault.js';
import type { Dialect, RowChoice } from '../../../schemas/rows.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import type { Warn } from '../text/decode.js';
import { Columns, looseName } from './columns.js';
import { Footer } from './footer.js';
import { countComments, figureInHeader, findHeader, HEADING_ROWS, isUnderTitle, isUnitRow } from './heading.js';
import { RepeatedHeader } from './repeated-header.js';
import { isBlank, type Reading, type Row, RowReader, type Syntax } from './read-rows.js';
import { RowScanner } from './row-scanner.js';

const MOST_COLUMNS = 20_000;
/** Very long rows end the search for the header early. */
const MOST_HEADING_CHARACTERS = 4_000_000;

export interface TableOptions extends Syntax {
  readonly header?: boolean | readonly string[];
  readonly required?: readonly string[] | undefined;
  readonly units?: boolean | undefined;
  readonly footer?: number | undefined;
}

/** Tells a file's data rows from its title, header, units and footer. It reads one document, once. */
export class TableReader {
  /** These are known from the first step that has rows, or else the last. */
  columns = new Columns([]);
  /** The cells that a row should have. Unnamed columns at the end do not count. */
  width = 0;
  /** The header row as written, if there is one. */
  head = '';
  /** The indexes of blank headers. */
  unnamed: readonly number[] = [];
  private readonly rows: RowReader;
  private repeated: RepeatedHeader | undefined;

  constructor(
    private readonly options: TableOptions,
    private readonly warn: Warn,
    private readonly reading: Reading & RowChoice = {},
  ) {
    this.rows = new RowReader(options, warn, reading);
  }

  get dialect(): Dialect {
    return this.rows.dialect;
  }

  /** The data rows, a few at a time. */
  *read(content: Content): Generator<Row[]> {
    const { keeps, notes } = this.reading;
    const footer = new Footer(notes?.csv ? 0 : this.options.footer, this.warn);
    const kept = (rows: Row[]): Row[] => (keeps ? rows.filter(keeps) : rows);
    const passed = (rows: Row[]): Row[] => kept(footer.pass(this.repeated?.pass(rows) ?? rows));
    let top: Row[] | undefined = [];
    for (let rows of this.rows.read(content)) {
      const wide = rows.find((row) => row.width > MOST_COLUMNS);
      if (wide !== undefined) throw tooWide(wide);
      if (top !== undefined) {
        top = top.concat(rows);
        if (!isEnough(top)) continue;
        [rows, top] = [this.begin(top), undefined];
      }
      yield passed(rows);
    }
    if (top !== undefined) yield passed(this.begin(top));
    yield kept(footer.end());
  }

  /** Settles the columns, and returns the data rows among the first ones. */
  private begin(top: Row[]): Row[] {
    const { header = true, units } = this.options;
    const noted = this.reading.notes?.csv;
    if (noted !== undefined) {
      if (noted.hasHeader && top[0] !== undefined) this.takeHeader(top[0].cells, top[0].text());
      else this.takeNames(header === true ? false : header, top[0]);
      return top.slice(noted.hasHeader ? 1 : 0);
    }

    const given = header === true ? this.reading.header : undefined;
    if (given !== undefined) this.takeGivenHeader(given);
    const sample = top.slice(0, HEADING_ROWS);
    const start = this.skipTitle(sample, given === undefined ? header : this.columns.names);
    const first = top[start];
    if (first === undefined) throw new FaultError(EMPTY_DOCUMENT);
    if (header !== true) this.takeNames(header, first);
    else if (given === undefined) this.takeHeader(first.cells, first.text());
    this.checkRequired(first);
    const isHeaded = (header === true && given === undefined) || repeats(first, this.columns.names);
    if (!isHeaded) return top.slice(start);
    if (header === true) this.doubtHeader(first, sample.slice(start + 1));
    // In one column, a value may well be the same as its name.
    if (this.width > 1) this.repeated = new RepeatedHeader(first, this.warn);

    const second = top[start + 1];
    const hasUnits = second !== undefined && (units ?? isUnitRow(second, sample.slice(start + 2)));
    if (hasUnits && units === undefined) {
      const message = 'the row below the header holds no data, only units or dashes, and was skipped';
      const hint = 'Set the parser’s `units` option: true leaves it out, and false reads it as data.';
      this.warn({ code: 'skipped-units', message, place: { line: second.line }, hint });
    }
    return top.slice(start + (hasUnits ? 2 : 1));
  }

  /** The index of the table's first row. */
  private skipTitle(sample: readonly Row[], header: boolean | readonly string[]): number {
    const start = this.options.skip === undefined ? findStart(sample, header, this.options.required) : 0;
    const [first] = sample;
    const line = sample[start]?.line;
    if (start === 0 || first === undefined || line === undefined) return 0;
    const place = { line: first.line };
    const hint = `Set the parser’s \`skip\` option: ${line - 1} says so, and 0 starts at the top.`;
    if (sample.slice(0, start).every(({ cells }) => cells[0]?.startsWith('#'))) {
      this.warn({
        code: 'skipped-comment',
        message: 'lines above the first row that start with "#" were skipped',
        place,
        hint,
      });
    } else {
      const message = `the table was taken to start on line ${line}, and the title above it was skipped`;
      this.warn({ code: 'skipped-title', message, place, hint });
    }
    return start;
  }

  private doubtHeader(header: Row, below: readonly Row[]): void {
    const { skip, required } = this.options;
    const figure = skip === undefined && required === undefined ? figureInHeader(header, below) : undefined;
    if (figure === undefined) return;
    const message = `this row was taken for the header, but has ${quote(figure)}, so it may be data or a title`;
    const hint = `If it is data, set the parser’s \`header\` option. Else set \`skip\`: ${header.line - 1} says that it is the header, and ${header.nextLine - 1} that it is a title.`;
    this.warn({ code: 'doubtful-header', message, place: { line: header.line }, hint });
  }

  private takeHeader(cells: readonly string[], text: string): void {
    this.head = text.endsWith(this.dialect.newline) ? text : text + this.dialect.newline;
    this.columns = Columns.fromHeader(cells);
    this.width = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    this.unnamed = cells.flatMap((cell, index) => (isBlank(cell) ? [index] : []));
  }

  private takeGivenHeader(header: string): void {
    const [text, cells] = [header + this.dialect.newline, [] as string[]];
    if (new RowScanner(this.dialect).scan(text, 0, cells) !== text.length || cells.every(isBlank)) {
      throw new FaultError({ code: 'bad-header', message: 'the `header` of `split` is not a row of names', place: {} });
    }
    this.takeHeader(cells, text);
  }

  private takeNames(header: false | readonly string[], first: Row | undefined): void {
    this.columns = new Columns(header === false ? [] : header);
    this.width = header === false ? (first?.width ?? 0) : header.length;
  }

  private checkRequired({ line }: Row): void {
    const missing = this.options.required?.filter((name) => !this.columns.has(name)) ?? [];
    if (missing[0] === undefined) return;
    const message = `the file has no column ${missing.map(quote).join(', ')}`;
    throw new FaultError({ code: 'missing-column', message, place: { line }, hint: this.columns.hintFor(missing[0]) });
  }
}

function findStart(
  rows: readonly Row[],
  header: boolean | readonly string[],
  required: readonly string[] = [],
): number {
  if (header === false) return countComments(rows);
  if (header !== true) {
    const index = rows.findIndex((row) => repeats(row, header));
    return index > 0 && isUnderTitle(rows, index) ? index : countComments(rows);
  }
  // One name alone might as well be a label in the title.
  const named = required.length < 2 ? -1 : rows.findIndex(({ cells }) => hasAll(Columns.fromHeader(cells), required));
  return named === -1 ? findHeader(rows) : named;
}

function hasAll(columns: Columns, names: readonly string[]): boolean {
  return names.every((name) => columns.has(name));
}

function repeats({ cells }: Row, names: readonly string[]): boolean {
  return names.length > 0 && names.every((name, index) => looseName(cells[index]?.trim() ?? '') === looseName(name));
}

function isEnough(top: readonly Row[]): boolean {
  return top.length >= HEADING_ROWS || top.reduce((sum, row) => sum + row.length, 0) > MOST_HEADING_CHARACTERS;
}

function tooWide({ line }: Row): FaultError {
  const message = `this row has more than ${MOST_COLUMNS} cells`;
  return new FaultError({ code: 'too-large', message, place: { line }, hint: 'Check the `delimiter` option.' });
}
