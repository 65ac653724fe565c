import { FaultError, quote } from '../../../schemas/fault.js';
import { writeJsonString } from '../json/write-json.js';

const NAMES_IN_A_HINT = 12;

/** A name without its case and spacing. Signs stay, since `discount %` is not `discount`, and so do numbers' marks. */
export function looseName(name: string): string {
  return /\p{L}/u.test(name)
    ? name
        .normalize('NFKC')
        .toLowerCase()
        .replace(/[\s_.\p{Cf}-]/gu, '')
    : name;
}

/** The distinct names of a file's columns. Past the last name, a column is named by its position. */
export class Columns {
  /** The names that a mapping has asked for in vain. */
  readonly missed = new Set<string>();
  /** Also remembers what other spellings have led to. */
  private readonly indexes: Map<string, number>;
  private readonly namesLength: number;
  private readonly jsonKeys: string[] = [];

  constructor(readonly names: readonly string[]) {
    this.indexes = new Map(names.map((name, index) => [name, index]));
    this.namesLength = names.reduce((sum, name) => sum + name.length, 0);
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

  /** -1 if there is no such column. An exact name wins. Two that differ from it only in spelling are a fault. */
  indexOf(name: string): number {
    const known = this.indexes.get(name);
    if (known !== undefined) return known;
    const matches = this.spelledLike(name);
    if (matches.length > 1) {
      const message = `${quote(name)} fits the columns ${matches.slice(0, NAMES_IN_A_HINT).map(quote).join(' and ')}`;
      const hint = 'Write the one that is meant exactly as its header does, in backticks.';
      throw new FaultError({ code: 'ambiguous-column', message, place: {}, hint });
    }
    const position = this.names.length === 0 && /^[1-9]\d*$/.test(name) ? Number(name) : 0;
    const index = matches[0] === undefined ? position - 1 : this.names.indexOf(matches[0]);
    this.indexes.set(name, index);
    return index;
  }

  has(name: string): boolean {
    return this.spelledLike(name).length > 0;
  }

  /** A header that is a slip of the hand away from the name, or that adds something to it, as `Weight (kg)` does. */
  nearest(name: string): string | undefined {
    const wanted = looseName(name);
    return this.names.find((header) => isNear(wanted, looseName(header)));
  }

  /** What to tell someone who looks for a column that is not there. */
  hintFor(name: string): string {
    const near = this.nearest(name);
    if (near !== undefined) return `Is ${quote(near)} meant?`;
    if (this.names.length === 0) return 'The columns have no names, since `header` is false.';
    const more = this.names.length > NAMES_IN_A_HINT ? ' and more' : '';
    return `The columns are ${this.names.slice(0, NAMES_IN_A_HINT).map(quote).join(', ')}${more}.`;
  }

  /** About what names and punctuation add to the JSON of a row with so many cells. */
  jsonLength(cells: number): number {
    const named = this.names.length;
    return cells * 5 + (named === 0 ? cells * 3 : (this.namesLength * Math.min(cells, named)) / named);
  }

  rowJson(cells: readonly string[]): string {
    let json = '{';
    for (let index = 0; index < cells.length; index++) {
      json += this.jsonKeys[index] ??= `${index === 0 ? '' : ','}${writeJsonString(this.nameAt(index))}:`;
      json += writeJsonString(cells[index] ?? '');
    }
    return `${json}}`;
  }

  private spelledLike(name: string): string[] {
    const wanted = looseName(name);
    return this.names.filter((header) => looseName(header) === wanted);
  }
}

function isNear(one: string, other: string): boolean {
  const [short, long] = one.length <= other.length ? [one, other] : [other, one];
  if (short.length < 3 || short.replace(/\d+$/, '') === long.replace(/\d+$/, '')) return false;
  let [head, tail] = [0, 0];
  while (head < short.length && short[head] === long[head]) head++;
  while (head + tail < short.length && short.at(-1 - tail) === long.at(-1 - tail)) tail++;
  return head === short.length || long.length - head - tail <= (short.length > 5 ? 2 : 1);
}
