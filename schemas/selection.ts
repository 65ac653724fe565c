/** Some of a document's records, by their positions from 1. It is written as `1-3,7`. */
export class Selection {
  /** First and last position of each run, ascending. */
  private readonly bounds: number[] = [];

  static parse(text: string): Selection {
    const selection = new Selection();
    for (const run of text.split(',')) {
      const [first = NaN, last = first] = run.split('-').map(Number);
      if (!(first > (selection.bounds.at(-1) ?? 0) && last >= first)) throw new Error('not a list of record positions');
      selection.bounds.push(first, last);
    }
    return selection;
  }

  get first(): number | undefined {
    return this.bounds[0];
  }

  /** Positions must be added in ascending order. */
  add(position: number): void {
    if (this.bounds.at(-1) === position - 1) this.bounds[this.bounds.length - 1] = position;
    else this.bounds.push(position, position);
  }

  *[Symbol.iterator](): Generator<number, undefined> {
    for (const [first, last] of this.runs()) {
      for (let position = first; position <= last; position++) yield position;
    }
  }

  toString(): string {
    return Array.from(this.runs(), ([first, last]) => (first === last ? first : `${first}-${last}`)).join(',');
  }

  private *runs(): Generator<[number, number]> {
    for (let index = 0; index < this.bounds.length; index += 2) {
      yield this.bounds.slice(index, index + 2) as [number, number];
    }
  }
}
