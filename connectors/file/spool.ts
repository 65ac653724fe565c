import { randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Chunk, type Content, MemoryContent, type Scratch, toBuffer } from '../../schemas/content.js';
import { FileContent } from './file-content.js';

const MOST_IN_MEMORY = 4 << 20;

/** Gathers bytes of unknown length: a few in memory, more in a nameless temporary file. Close it after use. */
export class Spool implements Scratch {
  private pending: Buffer[] = [];
  private pendingBytes = 0;
  private writtenBytes = 0;
  private descriptor: number | undefined;

  get size(): number {
    return this.writtenBytes + this.pendingBytes;
  }

  write(chunk: Chunk): void {
    const bytes = toBuffer(chunk);
    this.pending.push(bytes);
    this.pendingBytes += bytes.length;
    if (this.pendingBytes > MOST_IN_MEMORY) this.spill();
  }

  /** What was written so far. It can be read until the spool is closed. */
  content(): Content {
    if (this.descriptor === undefined) return new MemoryContent(Buffer.concat(this.pending));
    this.spill();
    return new FileContent(this.descriptor, this.writtenBytes);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private spill(): void {
    if (this.descriptor === undefined) {
      const path = join(tmpdir(), `creel-${randomUUID()}`);
      this.descriptor = openSync(path, 'wx+', 0o600);
      // Without a name, the file goes away even if the process is killed.
      unlinkSync(path);
    }
    writeFileSync(this.descriptor, Buffer.concat(this.pending));
    this.writtenBytes += this.pendingBytes;
    this.pending = [];
    this.pendingBytes = 0;
  }
}

/** Lends spools to some work, and closes them when it ends. */
export async function withSpools<Result>(work: (spool: () => Spool) => Promise<Result>): Promise<Result> {
  const lent: Spool[] = [];
  try {
    return await work(() => {
      const spool = new Spool();
      lent.push(spool);
      return spool;
    });
  } finally {
    for (const spool of lent) spool.close();
  }
}
