import type { Step } from '../../processors/convert.js';
import { type Content, slices } from '../../schemas/content.js';

const QUIET_MS = 400;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Shows on standard error how far `work` has read. A quick run shows nothing. */
export async function* withProgress<Result>(
  content: Content,
  name: string,
  work: (content: Content) => AsyncIterable<Step<Result>>,
): AsyncIterable<Step<Result>> {
  const progress = new ProgressContent(content, name, process.stderr);
  try {
    for await (const step of work(progress)) {
      const printed = step.faults.length + step.warnings.length + (process.stdout.isTTY ? step.results.length : 0);
      if (printed > 0) progress.clear();
      yield step;
    }
  } finally {
    progress.clear();
  }
}

class ProgressContent implements Content {
  private nextDraw = performance.now() + QUIET_MS;
  private reached = 0;
  private pass = 1;
  private drawn = false;

  constructor(
    private readonly content: Content,
    private readonly name: string,
    private readonly terminal: Pick<NodeJS.WriteStream, 'write' | 'columns'>,
  ) {}

  get size(): number {
    return this.content.size;
  }

  slice(start: number, end: number): Buffer {
    // Large files are checked to their end, and then read again.
    if (start < this.size / 2 && this.reached === this.size) this.pass++;
    this.reached = Math.min(end, this.size);
    this.draw();
    return this.content.slice(start, end);
  }

  chunks(): Iterable<Buffer> {
    return slices(this);
  }

  /** Makes room for other output. */
  clear(): void {
    if (this.drawn) this.terminal.write(CLEAR_LINE);
    this.drawn = false;
  }

  private draw(): void {
    if (performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    const share = `${Math.floor((100 * this.reached) / this.size)}% of ${Math.ceil(this.size / 1e6)} MB`;
    const line = `pass ${this.pass}: ${share}  ${this.name}`;
    this.terminal.write(CLEAR_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
    this.drawn = true;
  }
}
