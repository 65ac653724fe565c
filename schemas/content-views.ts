import { type Content, slices } from './content.js';

/** A stretch of other content, which is not copied. */
export class ContentRange implements Content {
  constructor(
    private readonly whole: Content,
    private readonly start: number,
    readonly size: number,
  ) {}

  slice(start: number, end: number): Buffer {
    return this.whole.slice(this.start + Math.min(start, this.size), this.start + Math.min(end, this.size));
  }

  chunks(): Iterable<Buffer> {
    return slices(this);
  }
}

const LINE_FEED = 0x0a;

/** The lines of UTF-8 content that Creel wrote itself. Text after the last line feed is no line. */
export function* linesOf(content: Content): Generator<string, undefined> {
  let pieces: Buffer[] = [];
  for (const chunk of content.chunks()) {
    let start = 0;
    for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
      const last = chunk.subarray(start, end);
      yield (pieces.length === 0 ? last : Buffer.concat([...pieces, last])).toString();
      [pieces, start] = [[], end + 1];
    }
    pieces.push(chunk.subarray(start));
  }
}
