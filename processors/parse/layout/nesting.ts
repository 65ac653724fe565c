import { FaultError, quote } from '../../../schemas/fault.js';
import type { Layout, LayoutDialect, LineType } from './layout.js';
import { FITS_ANYTHING, NO_FIT } from './match-codes.js';

interface Group<Line> {
  readonly type: LineType<Line>;
  readonly line: number;
  readonly seen: Set<LineType<Line>>;
}

const CUT_OFF = 'The file may be cut off. Ask for it again.';

/**
 * Finds each line's type, and holds the lines to the layout's order. A breach throws a {@link FaultError}: no record
 * is safe after it, since the lines that follow might join the wrong group.
 */
export class Nesting<Line> {
  /** The file, and the groups in it that can take more lines. */
  private readonly open: Group<Line>[];
  private endedAt: number | undefined;
  /** How many groups are around the line that was placed last, the file aside. */
  depth = 0;

  constructor(
    private readonly layout: Layout<Line>,
    private readonly dialect: LayoutDialect<Line>,
  ) {
    this.open = [{ type: layout.file, line: 0, seen: new Set() }];
  }

  place(content: Line, line: number): LineType<Line> {
    const type = this.choose(content, line);
    if (type.isAside) return type;
    if (this.endedAt !== undefined) {
      const hint = 'If several files were joined, send each by itself.';
      throw fault('after-trailer', `the file goes on after its trailer on line ${this.endedAt}`, line, hint);
    }
    this.closeDownTo(this.depth + 1, line);
    const seen = this.open[this.depth]?.seen;
    if (type.isOnce && seen?.has(type)) {
      const hint = 'A type comes once if it has `once`, or stands beside the one that `each` names.';
      throw fault('repeated-line', `this is a second ${type.name} line, where the layout has one`, line, hint);
    }
    if (type.isOnce || type.isRequired) seen?.add(type);
    if (type.children.length > 0) this.open.push({ type, line, seen: new Set() });
    else if (type.isTrailer && this.depth === 0) this.endedAt = line;
    else if (type.isTrailer) this.closeDownTo(this.depth, line);
    return type;
  }

  end(lastLine: number): void {
    this.closeDownTo(0, lastLine, CUT_OFF);
  }

  /** In one list the first code that fits wins. Between lists the longer code does, and then the inner list. */
  private choose(content: Line, line: number): LineType<Line> {
    let chosen: LineType<Line> | undefined;
    let best = NO_FIT;
    for (let depth = this.open.length - 1; depth >= 0; depth--) {
      const group = this.open[depth];
      for (const type of group?.type.children ?? []) {
        const fit = type.fit(content);
        const isUsedUp = fit === FITS_ANYTHING && type.isOnce && group?.seen.has(type);
        if (fit > best && !isUsedUp) {
          chosen = type;
          best = fit;
          this.depth = depth;
        }
        if (fit > FITS_ANYTHING) break;
      }
    }
    if (chosen !== undefined && best > 0) return chosen;

    const orphan = this.layout.types.find(
      (type) => type.fit(content) > (chosen ? 0 : FITS_ANYTHING) && !this.open.some((at) => at.type === type.parent),
    );
    if (orphan !== undefined) {
      const message = `this ${orphan.name} line has no open ${orphan.parent?.name} to belong to`;
      throw fault('orphan-line', message, line, 'A line is missing above it, or the lines are in the wrong order.');
    }
    if (chosen !== undefined) return chosen;
    const hint = 'Add a type for such lines under `records`, with `skip: true` if they do not matter.';
    throw fault('unknown-line', `${quote(this.dialect.show(content))} fits no type of line`, line, hint);
  }

  private closeDownTo(count: number, line: number, hint = 'A line may have been lost.'): void {
    while (this.open.length > count) {
      const group = this.open.pop();
      const missing = group?.type.children.find((type) => type.isRequired && !group.seen.has(type));
      if (group === undefined || missing === undefined) continue;
      const owner = group.type.parent === undefined ? 'the file' : `the ${group.type.name} of line ${group.line}`;
      const code = missing.isTrailer ? 'missing-trailer' : 'missing-line';
      throw fault(code, `${owner} ends without its ${missing.name} line`, line, hint);
    }
  }
}

function fault(code: string, message: string, line: number, hint: string): FaultError {
  return new FaultError({ code, message, place: { line }, hint });
}
