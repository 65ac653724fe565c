import { type Fault, FaultError } from '../../../schemas/fault.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import type { Warn } from '../text/decode.js';
import { Columns } from './columns.js';
import type { LineMark, Table } from './csv-record.js';
import { isBlank, type Row } from './read-rows.js';

const MOST_COLUMNS = 20_000;
/** Of a record's JSON, which repeats the column names in every row. */
const MOST_CHARACTERS = 200_000_000;
const MOST_FAULTS = 10;

export type Header = boolean | readonly string[];

export interface Block extends Table {
  readonly rows: string[][];
  readonly lines: LineMark[];
  readonly warnings: Fault[];
  readonly errors: Fault[];
}

/** Takes a file's rows one by one, holds them to the header and gathers them in blocks. */
export class BlockBuilder {
  private block: Block | undefined;
  private columns = new Columns([]);
  private hasStarted = false;
  private hasRows = false;
  /** The cells that a row should have. Unnamed columns at the end do not count. */
  private width = 0;
  private isRagged = false;
  private characters = 0;
  private nextLine = 0;
  private comments: Row[] = [];
  /** The indexes of blank headers, until a value under one has been warned of. */
  private unnamed = new Set<number>();

  constructor(
    private readonly header: Header,
    private readonly blockRows: number,
    private readonly warn: Warn,
  ) {}

  /** Adds to `full` each block that the row completes. */
  add(row: Row, full: Block[]): void {
    if (row.cells.length > MOST_COLUMNS) throw tooLarge(`this row has more than ${MOST_COLUMNS} cells`, row);
    if (this.hasStarted) this.addData(row, full);
    else if (row.cells.length === 1 && row.cells[0]?.startsWith('#') && this.comments.length < 1000) {
      this.comments.push(row);
    } else this.start(row, full);
  }

  /** Adds the last block to `full`. A file of only a header has one, without rows. */
  end(full: Block[]): void {
    if (!this.hasStarted) {
      const last = this.comments.pop();
      if (last === undefined) throw new FaultError(EMPTY_DOCUMENT);
      this.start(last, full);
    }
    if (this.block !== undefined || !this.hasRows) full.push(this.block ?? this.newBlock());
  }

  private start(row: Row, full: Block[]): void {
    this.hasStarted = true;
    const [comment] = this.comments;
    // Where there is one column, a leading "#" is as likely to be data.
    const rows = row.cells.length === 1 ? [...this.comments, row] : [row];
    const [first = row, ...others] = rows;
    if (comment !== undefined && first === row) {
      const message = 'lines above the first row that start with "#" were skipped';
      this.warn({ code: 'skipped-comment', message, place: { line: comment.line } });
    }

    const { header } = this;
    if (header === true) {
      this.columns = Columns.fromHeader(first.cells);
      this.unnamed = new Set(first.cells.flatMap((cell, index) => (isBlank(cell) ? [index] : [])));
      this.width = first.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    } else {
      this.columns = new Columns(header === false ? [] : header);
      this.width = header === false ? first.cells.length : header.length;
      const repeatsNames = header !== false && header.every((name, index) => first.cells[index]?.trim() === name);
      if (!repeatsNames) this.addData(first, full);
    }
    for (const other of others) this.addData(other, full);
  }

  private addData(row: Row, full: Block[]): void {
    const block = (this.block ??= this.newBlock());
    const { cells, line } = row;
    if (cells.length !== this.width) this.fit(row, block);
    if (this.unnamed.size > 0) this.checkUnnamed(row);
    block.rows.push(cells);
    if (line !== this.nextLine) block.lines.push([block.rows.length, line]);
    this.nextLine = line + 1;
    this.hasRows = true;

    cells.forEach((cell, index) => (this.characters += cell.length + this.columns.nameAt(index).length + 6));
    if (this.characters > MOST_CHARACTERS) {
      const message = `one record would have more than ${MOST_CHARACTERS} characters`;
      throw tooLarge(message, row, 'Cut the file into smaller records with the parser’s `rows` option.');
    }
    if (block.rows.length === this.blockRows) {
      full.push(block);
      this.block = undefined;
    }
  }

  private fit({ cells, line, isEnded }: Row, block: Block): void {
    const count = `this row has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}`;
    const place = { line };
    if (cells.length < this.width && !isEnded && !this.isRagged) {
      const hint = 'If the row is whole, end it with a line break.';
      const message = `${count} of ${this.width} and ends the file, which seems to be cut off`;
      throw new FaultError({ code: 'truncated-row', message, place, hint });
    }
    if (this.header === false) this.isRagged = true;
    else if (cells.length < this.width) {
      this.isRagged = true;
      note(block.warnings, { code: 'too-few-cells', message: `${count}, but the header has ${this.width}`, place });
    } else {
      const named = this.columns.names.length;
      while (cells.length > this.width && isBlank(cells.at(-1) ?? '')) cells.pop();
      if (cells.length <= named) return;
      const hint =
        named === 1
          ? 'The first row is taken as the header. Remove any title above it, or set `delimiter` or `header`.'
          : 'A cell that holds the delimiter needs quotes. Check the `delimiter`, `quote` and `header` options.';
      note(block.errors, { code: 'too-many-cells', message: `${count}, but the header has ${named}`, place, hint });
    }
  }

  /** A spreadsheet pads a title with delimiters, so that it passes for a header with blank names. */
  private checkUnnamed({ cells, line }: Row): void {
    const index = cells.findIndex((cell, at) => !isBlank(cell) && this.unnamed.has(at));
    if (index === -1) return;
    this.unnamed.clear();
    const hint = 'The first row is taken as the header. Remove any title above it, or set `header`.';
    this.warn({ code: 'unnamed-column', message: `column ${index + 1} has no header`, place: { line }, hint });
  }

  private newBlock(): Block {
    this.characters = 0;
    this.nextLine = 0;
    return { columns: this.columns, rows: [], lines: [], warnings: [], errors: [] };
  }
}

function note(faults: Fault[], fault: Fault): void {
  if (faults.length < MOST_FAULTS) faults.push(fault);
}

function tooLarge(message: string, { line }: Row, hint = 'Check the `delimiter` option.'): FaultError {
  return new FaultError({ code: 'too-large', message, place: { line }, hint });
}
