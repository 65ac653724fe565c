import { FaultError } from '../../../schemas/fault.js';
import type { SourceRow } from '../../../schemas/rows.js';
import type { Pattern } from '../../patterns/pattern.js';

const LARGEST_BLOCK = 32_000_000;

export interface CutRule {
  readonly rows: number;
  readonly expression: Pattern | undefined;
}

export function matches(pattern: Pattern, row: SourceRow): boolean {
  const text = row.text();
  let end = text.length;
  while (text[end - 1] === '\n' || text[end - 1] === '\r') end--;
  return pattern.test(text.slice(0, end));
}

/** Decides, row by row, where blocks start. */
export class Cutter {
  private count = 0;
  private size = 0;
  private firstLine = 0;

  constructor(private readonly rule: CutRule) {}

  /** Takes the next row, and says whether a block ends before it. A block that is too large throws. */
  cutsBefore(row: SourceRow): boolean {
    const { rows, expression } = this.rule;
    const cuts = this.count >= rows && (expression === undefined || matches(expression, row));
    if (cuts || this.count === 0) [this.count, this.size, this.firstLine] = [0, 0, row.line];
    this.count++;
    this.size += row.length;
    if (this.size <= LARGEST_BLOCK) return cuts;

    const message = `the block that starts here would be larger than ${LARGEST_BLOCK / 1e6} MB`;
    const hint = this.count > rows ? 'No row in it matches the `expression` of `split`.' : 'Lower `rows` of `split`.';
    throw new FaultError({ code: 'too-large', message, place: { line: this.firstLine }, hint });
  }
}

/** The rows of each block. */
export function* blocksOf<Row extends SourceRow>(steps: Iterable<readonly Row[]>, rule: CutRule): Generator<Row[]> {
  const cutter = new Cutter(rule);
  let block: Row[] = [];
  for (const rows of steps) {
    for (const row of rows) {
      if (cutter.cutsBefore(row)) {
        yield block;
        block = [];
      }
      block.push(row);
    }
  }
  if (block.length > 0) yield block;
}
