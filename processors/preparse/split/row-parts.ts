import { MemoryContent } from '../../../schemas/content.js';
import type { Part } from '../../../schemas/processor.js';
import type { BlockFrame, BlockNotes, SourceRow } from '../../../schemas/rows.js';
import { UTF8 } from '../../parse/text/encodings.js';
import { countOf } from '../../parse/text/position.js';

const MOST_WARNINGS = 8;
const BYTE_ORDER_MARK = '\uFEFF';

/** Blocks of rows in UTF-8, each under the file's header. A file without rows gives one all the same, as if unsplit. */
export function* rowParts(blocks: Iterable<readonly SourceRow[]>, frame: BlockFrame): Generator<Part> {
  let isFirst = true;
  for (const rows of blocks) {
    yield partOf(rows, frame, isFirst);
    isFirst = false;
  }
  if (isFirst) yield partOf([], frame, true);
}

function partOf(
  rows: readonly SourceRow[],
  { head, newline, notes: own, warnings }: BlockFrame,
  isFirst: boolean,
): Part {
  const headLines = countOf(newline, head);
  const start = rows[0]?.line ?? headLines + 1;
  const pieces = [head];
  let line = start;
  for (const row of rows) {
    // An empty line stands for each that was left out, so that the others keep their numbers.
    if (row.line > line) pieces.push(newline.repeat(row.line - line));
    pieces.push(row.text());
    line = row.nextLine;
  }
  const text = pieces.join('');
  const notes: BlockNotes = {
    version: 1,
    ...own,
    firstLine: start - headLines,
    encoding: UTF8,
    ...(isFirst && warnings.length > 0 && { warnings: warnings.slice(0, MOST_WARNINGS) }),
  };
  // A cell that starts with this character would otherwise lose it.
  return {
    content: new MemoryContent(Buffer.from(text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK + text : text)),
    notes,
  };
}

/** Copies rows out of the text around them, which a block of far-flung rows would otherwise keep in memory. */
export function* detached(steps: Iterable<readonly SourceRow[]>): Generator<SourceRow[]> {
  for (const rows of steps) {
    yield rows.map(detach);
  }
}

function detach(row: SourceRow): SourceRow {
  const { line, nextLine, length } = row;
  const copy = Buffer.from(row.text()).toString();
  return { line, nextLine, length, text: () => copy };
}
