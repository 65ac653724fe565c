import { type Fault, type Place, quote } from '../../../schemas/fault.js';
import type { ParsedRecord, SourceNode } from '../../../schemas/record.js';
import type { Scalar, Tree } from '../../../schemas/tree.js';
import { writeJsonString } from '../json/write-json.js';
import { type DataRecord, readDataRecord, writeDataRecord } from '../tree/data-record.js';
import { pathStep } from '../tree/path-step.js';
import { Columns } from './columns.js';

/** A row's position and its line in the file. Until the next such pair, each row is on the next line. */
export type LineMark = readonly [row: number, line: number];

export interface Table {
  readonly columns: Columns;
  readonly rows: readonly (readonly string[])[];
  readonly lines: readonly LineMark[];
}

/**
 * The record's warnings grow when a mapping asks for a column that the file lacks. If the profile says which columns
 * are required, the others are optional, and only a near miss is worth a warning.
 */
export function csvRecord(table: Table, found: readonly Fault[], hasRequired = false): ParsedRecord {
  const { columns } = table;
  const warnings = [...found];
  const miss = (name: string): void => {
    if (columns.missed.has(name)) return;
    columns.missed.add(name);
    if (hasRequired && columns.nearest(name) === undefined) return;
    const message = `the mapping reads the column ${quote(name)}, which the file does not have`;
    const advice = hasRequired ? '' : ' List the columns that must be there in the parser’s `required` option.';
    warnings.push({ code: 'unknown-column', message, place: {}, hint: columns.hintFor(name) + advice });
  };
  return {
    format: 'csv',
    envelope: undefined,
    warnings,
    root: () => new TableNode(table, miss),
    json: () => writeDataRecord('csv', found, new TableNode(table, miss).json(), { lines: table.lines }),
  };
}

export function decodeCsvRecord(json: string, hasRequired = false): ParsedRecord {
  const { data, warnings, lines = [] }: DataRecord & { lines?: LineMark[] } = readDataRecord('csv', json);
  const objects = data instanceof Map ? data.get('row') : undefined;
  if (!Array.isArray(objects)) throw new Error('this CSV record has no rows');
  const names: string[] = [];
  const rows = objects.map((row) => cellsOf(row, names));
  return csvRecord({ columns: new Columns(names), rows, lines }, warnings, hasRequired);
}

/** Every row starts with the same columns, so the longest has all the `names`. */
function cellsOf(row: Tree, names: string[]): string[] {
  if (!(row instanceof Map)) throw new Error('a row of this CSV record is not an object');
  const cells: string[] = [];
  for (const [name, cell] of row) {
    if (typeof cell !== 'string' || name !== (names[cells.length] ??= name)) {
      throw new Error('the rows of this CSV record are not text under the same columns');
    }
    cells.push(cell);
  }
  return cells;
}

abstract class CsvNode implements SourceNode {
  abstract children(name: string): readonly SourceNode[];
  abstract at(position: number): readonly SourceNode[];
  abstract json(): string;
  abstract parent(): SourceNode | undefined;
  abstract place(): Place;

  child(name: string): SourceNode | undefined {
    return this.children(name)[0];
  }

  valueAt(position: number, inner: number): Scalar | undefined {
    const [match] = this.at(position);
    return inner === 0 ? match?.value() : match?.valueAt(inner, 0);
  }

  value(): Scalar | undefined {
    return undefined;
  }

  qualifier(): Scalar | undefined {
    return this.value() ?? this.at(1)[0]?.qualifier();
  }
}

class TableNode extends CsvNode {
  constructor(
    readonly table: Table,
    readonly miss: (name: string) => void,
  ) {
    super();
  }

  override child(name: string): SourceNode | undefined {
    return name === 'row' || name === '*' ? this.at(1)[0] : undefined;
  }

  children(name: string): readonly SourceNode[] {
    if (name !== 'row' && name !== '*') return [];
    return this.table.rows.map((cells, index) => new RowNode(this, cells, index + 1));
  }

  at(position: number): readonly SourceNode[] {
    const cells = this.table.rows[position - 1];
    return cells === undefined ? [] : [new RowNode(this, cells, position)];
  }

  json(): string {
    const { rows, columns } = this.table;
    return `{"row":[${rows.map((cells) => columns.rowJson(cells)).join(',')}]}`;
  }

  parent(): undefined {
    return undefined;
  }

  place(): Place {
    return {};
  }
}

class RowNode extends CsvNode {
  constructor(
    private readonly top: TableNode,
    private readonly cells: readonly string[],
    private readonly position: number,
  ) {
    super();
  }

  override child(name: string): SourceNode | undefined {
    const index = name === '*' ? 0 : this.top.table.columns.indexOf(name);
    if (index !== -1) return this.cellAt(index);
    this.top.miss(name);
    return undefined;
  }

  children(name: string): readonly SourceNode[] {
    if (name === '*') return this.cells.flatMap((_, index) => this.at(index + 1));
    const cell = this.child(name);
    return cell === undefined ? [] : [cell];
  }

  at(position: number): readonly SourceNode[] {
    const cell = position > 0 ? this.cellAt(position - 1) : undefined;
    return cell === undefined ? [] : [cell];
  }

  private cellAt(index: number): SourceNode | undefined {
    const text = this.cells[index];
    return text === undefined ? undefined : new CellNode(this, text, this.top.table.columns.nameAt(index));
  }

  json(): string {
    return this.top.table.columns.rowJson(this.cells);
  }

  parent(): SourceNode {
    return this.top;
  }

  place(): Place {
    const path = `row[${this.position}]`;
    const mark = this.top.table.lines.findLast(([row]) => row <= this.position);
    return mark === undefined ? { path } : { line: mark[1] + this.position - mark[0], path };
  }
}

class CellNode extends CsvNode {
  constructor(
    private readonly row: RowNode,
    private readonly text: string,
    private readonly name: string,
  ) {
    super();
  }

  children(): readonly SourceNode[] {
    return [];
  }

  at(position: number): readonly SourceNode[] {
    return position === 1 ? [this] : [];
  }

  override value(): string {
    return this.text;
  }

  json(): string {
    return writeJsonString(this.text);
  }

  parent(): SourceNode {
    return this.row;
  }

  place(): Place {
    const place = this.row.place();
    return { ...place, path: `${place.path}.${pathStep(this.name)}` };
  }
}
