import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import type { Steps } from '../document.js';
import { type LineRule, LONGEST_VALUE } from './line-rule.js';
import { START_OVER, textPieces } from './pieces.js';

/** A longer line, such as an unwrapped interchange, is not held whole. */
const LONGEST_LINE = 4_000_000;

/** One pass over a document's lines for the rules of all text inspectors. It reads only as far as it is asked to. */
export class LineScan {
  private readonly met = new Set<LineRule>();
  private readonly undecidable = new Set<LineRule>();
  private readonly steps: Steps<void>;

  constructor(
    content: Content,
    encoding: string | undefined,
    private open: readonly LineRule[],
  ) {
    this.steps = this.read(content, encoding);
  }

  /** Whether any line meets one of the rules. */
  *meetsAny(rules: readonly LineRule[]): Steps<boolean> {
    const isMet = (): boolean => rules.some((rule) => this.met.has(rule));
    while (!isMet() && !this.steps.next().done) yield;
    if (isMet()) return true;
    if (!rules.some((rule) => this.undecidable.has(rule))) return false;
    const message = `a line has more than ${LONGEST_LINE} characters, which is the limit for a regex rule`;
    throw new FaultError({ code: 'too-large', message, place: {}, hint: 'Give the rule a last column with `to`.' });
  }

  private *read(content: Content, encoding: string | undefined): Steps<void> {
    let rest = '';
    let isFirst = true;
    let afterReturn = false;
    for (const piece of textPieces(content, encoding)) {
      if (piece === START_OVER) [rest, isFirst, afterReturn] = ['', true, false];
      if (piece === START_OVER || piece === '') continue;
      const lines = (afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece).split(/\r\n?|\n/);
      afterReturn = piece.endsWith('\r');
      const unfinished = lines.pop() ?? '';
      for (const line of lines) {
        this.offer(rest + line, isFirst, true);
        rest = '';
        isFirst = true;
      }
      rest += unfinished;
      if (rest.length > LONGEST_LINE) {
        this.offer(rest, isFirst, false);
        [rest, isFirst] = [rest.slice(-LONGEST_VALUE), false];
      }
      yield;
    }
    // DOS programs end a file with Ctrl-Z, which the parsers pass over too.
    let end = rest.length;
    while (rest[end - 1] === '\x1a') end--;
    if (end > 0) this.offer(rest.slice(0, end), isFirst, true);
  }

  private offer(piece: string, isFirst: boolean, isLast: boolean): void {
    for (const rule of this.open) {
      const answer = rule.test(piece, isFirst, isLast);
      if (answer === undefined) this.undecidable.add(rule);
      if (!answer) continue;
      this.met.add(rule);
      this.open = this.open.filter((other) => other !== rule);
    }
  }
}
