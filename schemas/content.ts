/**
 * A document's bytes, in memory or in a local file. Reading is synchronous, so that a small document costs no
 * promise, and repeatable, so that a large one can be checked in a first pass.
 */
export interface Content {
  readonly size: number;
  /** The bytes from `start` up to `end`, or up to the last one. The caller may keep them, but not change them. */
  slice(start: number, end: number): Buffer;
  /** Everything, in pieces of any size that may end anywhere. The caller may keep them, but not change them. */
  chunks(): Iterable<Buffer>;
}

export const CHUNK_BYTES = 1 << 20;

export class MemoryContent implements Content {
  constructor(
    private readonly bytes: Buffer,
    private readonly chunkBytes: number = CHUNK_BYTES,
  ) {}

  get size(): number {
    return this.bytes.length;
  }

  slice(start: number, end: number): Buffer {
    return start === 0 && end >= this.size ? this.bytes : this.bytes.subarray(start, end);
  }

  chunks(): Iterable<Buffer> {
    return this.size <= this.chunkBytes ? [this.bytes] : slices(this, this.chunkBytes);
  }
}

export function* slices(content: Content, chunkBytes: number = CHUNK_BYTES): Iterable<Buffer> {
  for (let start = 0; start < content.size; start += chunkBytes) yield content.slice(start, start + chunkBytes);
}

export function bytesOf(content: Content): Buffer {
  return content.slice(0, content.size);
}

/** Bytes, or text that stands for its UTF-8. */
export type Chunk = string | Buffer;

export function toBuffer(chunk: Chunk): Buffer {
  return typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
}

/** Room for bytes of any length, which is not all in memory. Whoever hands it out also lets it go. */
export interface Scratch {
  readonly size: number;
  write(chunk: Chunk): void;
  /** What was written so far. It may copy up to a few MB, so ask once. */
  content(): Content;
}
