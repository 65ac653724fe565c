/** Where a message stood in its document. Lines are noted only where their rhythm changes, so mostly not at all. */
export class Origin {
  segments = 1;
  private lastLine: number;
  private step = 0;
  /** In pairs: a segment's number, and the lines per segment from there on. */
  private changes: number[] | undefined;

  constructor(
    readonly record: number,
    private readonly firstLine: number,
  ) {
    this.lastLine = firstLine;
  }

  addSegment(line: number): void {
    this.segments++;
    if (line - this.lastLine !== this.step) {
      this.step = line - this.lastLine;
      (this.changes ??= []).push(this.segments, this.step);
    }
    this.lastLine = line;
  }

  /** No two segments start on one line, as they would if the lines were only wrapped. */
  get hasSegmentPerLine(): boolean {
    return this.changes?.[0] === 2 && !this.changes.includes(0);
  }

  lineOf(segment: number): number {
    const changes = this.changes ?? [];
    let line = this.firstLine;
    for (let index = 0; index < changes.length; index += 2) {
      const until = Math.min(segment + 1, changes[index + 2] ?? Infinity);
      line += Math.max(0, until - (changes[index] ?? 0)) * (changes[index + 1] ?? 0);
    }
    return line;
  }
}
