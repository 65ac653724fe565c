import { writeJsonString } from '../json/write-json.js';

/** The distinct names of a file's columns. Past the last name, a column is named by its position. */
export class Columns {
  private readonly indexes: ReadonlyMap<string, number>;
  private readonly jsonKeys: string[] = [];

  constructor(readonly names: readonly string[]) {
    this.indexes = new Map(names.map((name, index) => [name, index]));
  }

  /** A blank header gives the column's position as its name, and a repeated one gets `_2`, `_3` and so on. */
  static fromHeader(cells: readonly string[]): Columns {
    const headers = cells.map((cell) => cell.trim());
    const written = new Set(headers);
    const taken = new Set<string>();
    const counts = new Map<string, number>();
    const names = headers.map((header, index) => {
      const stem = header === '' ? String(index + 1) : header;
      let name = stem;
      while (taken.has(name) || (name !== header && written.has(name))) {
        counts.set(stem, (counts.get(stem) ?? 1) + 1);
        name = `${stem}_${counts.get(stem)}`;
      }
      taken.add(name);
      return name;
    });
    return new Columns(names);
  }

  nameAt(index: number): string {
    return this.names[index] ?? String(index + 1);
  }

  /** -1 if there is no such column. */
  indexOf(name: string): number {
    return this.indexes.get(name) ?? (this.names.length === 0 && /^[1-9]\d*$/.test(name) ? Number(name) - 1 : -1);
  }

  rowJson(cells: readonly string[]): string {
    const members = cells.map(
      (cell, index) => (this.jsonKeys[index] ??= `${writeJsonString(this.nameAt(index))}:`) + writeJsonString(cell),
    );
    return `{${members.join(',')}}`;
  }
}
