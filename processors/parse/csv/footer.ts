import { FaultError, quote } from '../../../schemas/fault.js';
import type { Warn } from '../text/decode.js';
import { filledCells, isFigure } from './heading.js';
import type { Row } from './read-rows.js';

const TOTAL =
  /^(?:(?:grand |sub-?)?totals?|sum|(?:gesamt|end)?summe|gesamt|insgesamt|totaal|totale|totalt|total général|suma|summa|razem|celkem|合計|合计)\s?:?$/i;
/** Of the rows that are kept to add them up. */
const MOST_CHARACTERS = 1_000_000;

/** Holds back the last rows of a file, until it is known whether they are data. */
export class Footer {
  private held: Row[] = [];
  /** Undefined once there are too many. */
  private above: Row[] | undefined;
  private characters = 0;

  /** Without a `count`, a last row of totals is detected. */
  constructor(
    private readonly count: number | undefined,
    private readonly warn: Warn,
  ) {
    this.above = count === undefined ? [] : undefined;
  }

  /** The rows that these show not to be the last. */
  pass(rows: Row[]): Row[] {
    const passed = this.held.concat(rows);
    this.held = passed.splice(Math.max(0, passed.length - (this.count ?? 1)));
    if (this.above !== undefined) {
      for (const row of passed) this.characters += row.length;
      this.above = this.characters > MOST_CHARACTERS ? undefined : this.above.concat(passed);
    }
    return passed;
  }

  /** The rows that were held back and are data. */
  end(): Row[] {
    const [last] = this.held;
    if (this.count !== undefined || last === undefined) return [];
    const [label = '', ...others] = filledCells(last);
    if (!TOTAL.test(label) || others.length === 0 || !others.every(isFigure) || this.above?.length === 0) return [last];

    const place = { line: last.line };
    const hint = 'Set the parser’s `footer` option: 1 leaves the last row out, and 0 reads it as data.';
    const { above } = this;
    if (above === undefined || !last.cells.some((cell, column) => isFigure(cell) && isSum(cell, above, column))) {
      const message = `the last row starts with ${quote(label)}, and may be a row of totals rather than data`;
      throw new FaultError({ code: 'total-row', message, place, hint });
    }
    this.warn({ code: 'skipped-total', message: 'the last row adds up the others, and was skipped', place, hint });
    return [];
  }
}

/** Floats will do, since the sum only tells what kind of row this is. */
function isSum(total: string, rows: readonly Row[], column: number): boolean {
  return [/[^-\d.]/g, /[^-\d,]/g].some((noise) => {
    const read = (cell = ''): number => Number(cell.replace(noise, '').replace(',', '.'));
    const sum = rows.reduce((before, row) => before + read(row.cells[column]), 0);
    return sum !== 0 && Math.abs(sum - read(total)) < 1e-6 + Math.abs(sum) * 1e-12;
  });
}
