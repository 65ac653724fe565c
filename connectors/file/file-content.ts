import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type Content, slices } from '../../schemas/content.js';

/** A regular file's bytes, read on demand. */
export class FileContent implements Content {
  constructor(
    readonly descriptor: number,
    readonly size: number,
  ) {}

  static open(path: string | Buffer): FileContent {
    const descriptor = openSync(path, 'r');
    return new FileContent(descriptor, fstatSync(descriptor).size);
  }

  slice(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(end, this.size) - start));
    for (let filled = 0; filled < bytes.length;) {
      const count = readSync(this.descriptor, bytes, filled, bytes.length - filled, start + filled);
      if (count === 0) throw new Error('the file became shorter while it was read');
      filled += count;
    }
    return bytes;
  }

  chunks(): Iterable<Buffer> {
    return slices(this);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
