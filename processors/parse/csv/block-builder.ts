import { type Fault, FaultError } from '../../../schemas/fault.js';
import type { Warn } from '../text/decode.js';
import type { LineMark, Table } from './csv-record.js';
import { isBlank, type Row } from './read-rows.js';
import type { TableReader } from './table-reader.js';

/** Of a record's JSON, which repeats the column names in every row. */
const MOST_CHARACTERS = 200_000_000;
const MOST_FAULTS = 10;

export interface Block extends Table {
  readonly rows: string[][];
  readonly lines: LineMark[];
  readonly warnings: Fault[];
  readonly errors: Fault[];
}

/** Holds a table's rows to its header, and gathers them in blocks. While skimming, blocks get only their faults. */
export class BlockBuilder {
  private block: Block | undefined;
  private count = 0;
  private hasRows = false;
  private hasWarnedOfUnnamed = false;
  private characters = 0;
  private nextLine = 0;

  constructor(
    private readonly table: TableReader,
    private readonly blockRows: number,
    private readonly isSkimming: boolean,
    private readonly warn: Warn,
    /** Whether a short last row is no sign of a cut-off file. */
    private isRagged = false,
  ) {}

  /** The blocks that the rows complete. */
  add(rows: readonly Row[]): Block[] {
    const { width, unnamed, columns } = this.table;
    const full: Block[] = [];
    for (const row of rows) {
      const block = (this.block ??= this.newBlock());
      this.characters += row.length + columns.jsonLength(row.width);
      if (this.characters > MOST_CHARACTERS) throw tooLarge(row);
      if (row.width !== width) this.fit(row, block);
      if (unnamed.length > 0 && !this.hasWarnedOfUnnamed) this.checkUnnamed(row);
      this.count++;
      if (!this.isSkimming) {
        block.rows.push(row.cells);
        if (row.line !== this.nextLine) block.lines.push([this.count, row.line]);
        this.nextLine = row.line + 1;
      }
      if (this.count === this.blockRows) {
        full.push(block);
        this.block = undefined;
      }
    }
    this.hasRows ||= rows.length > 0;
    return full;
  }

  /** The last block. A file of only a header has one, without rows. */
  end(): Block[] {
    return this.block !== undefined || !this.hasRows ? [this.block ?? this.newBlock()] : [];
  }

  private fit(row: Row, block: Block): void {
    const { width, columns } = this.table;
    const named = columns.names.length;
    const count = `this row has ${row.width} ${row.width === 1 ? 'cell' : 'cells'}`;
    const place = { line: row.line };
    if (row.width < width && !row.isEnded && !this.isRagged) {
      const hint = 'If the row is whole, end it with a line break. If it is no data, set `footer: 1`.';
      const message = `${count} of ${width} and ends the file, which seems to be cut off`;
      throw new FaultError({ code: 'truncated-row', message, place, hint });
    }
    if (named === 0) this.isRagged = true;
    else if (row.width < width) {
      this.isRagged = true;
      note(block.warnings, { code: 'too-few-cells', message: `${count}, but the header has ${width}`, place });
    } else {
      const { cells } = row;
      while (cells.length > width && isBlank(cells.at(-1) ?? '')) cells.pop();
      if (cells.length <= named) return;
      const hint =
        named === 1
          ? 'The first row is taken as the header. Set `skip` to the lines of a title, or set `delimiter` or `header`.'
          : 'A cell that holds the delimiter needs quotes. Check `delimiter`, `quote` and `header`, and `skip` for a title.';
      note(block.errors, { code: 'too-many-cells', message: `${count}, but the header has ${named}`, place, hint });
    }
  }

  /** A spreadsheet pads a title with delimiters, so that it may pass for a header with blank names. */
  private checkUnnamed({ cells, line }: Row): void {
    const index = this.table.unnamed.find((at) => !isBlank(cells[at] ?? ''));
    if (index === undefined) return;
    this.hasWarnedOfUnnamed = true;
    const hint = 'The first row is taken as the header. Set `skip` to the lines of a title, or set `header`.';
    this.warn({ code: 'unnamed-column', message: `column ${index + 1} has no header`, place: { line }, hint });
  }

  private newBlock(): Block {
    this.count = 0;
    this.characters = 0;
    this.nextLine = 0;
    return { columns: this.table.columns, rows: [], lines: [], warnings: [], errors: [] };
  }
}

function note(faults: Fault[], fault: Fault): void {
  if (faults.length < MOST_FAULTS) faults.push(fault);
}

function tooLarge({ line }: Row): FaultError {
  const message = `one record would have more than ${MOST_CHARACTERS} characters`;
  const hint = 'Cut the file into smaller records with the parser’s `rows` option.';
  return new FaultError({ code: 'too-large', message, place: { line }, hint });
}
