import type { Warn } from '../text/decode.js';
import type { Row } from './read-rows.js';

/** A byte-order mark and the kind of line break may make a copy this much longer or shorter. */
const MOST_DIFFERENCE = 2;

/** Leaves out the copies of the header that joined files and paged reports have. */
export class RepeatedHeader {
  private readonly text: string;
  private readonly length: number;
  private hasWarned = false;

  constructor(
    header: Row,
    private readonly warn: Warn,
  ) {
    this.text = header.text().trim();
    this.length = header.length;
  }

  pass(rows: Row[]): Row[] {
    const copy = rows.find((row) => this.isCopy(row));
    if (copy === undefined) return rows;
    if (!this.hasWarned) {
      const message = 'the header is repeated here, and each copy of it was skipped';
      const hint = 'If such a row is data, set `header: false`, and `skip` the first one.';
      this.warn({ code: 'repeated-header', message, place: { line: copy.line }, hint });
    }
    this.hasWarned = true;
    return rows.filter((row) => !this.isCopy(row));
  }

  private isCopy(row: Row): boolean {
    return Math.abs(row.length - this.length) <= MOST_DIFFERENCE && row.text().trim() === this.text;
  }
}
