import { randomUUID } from 'node:crypto';
import { mkdir, opendir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Output, Sink } from '../../schemas/connector.js';
import { syncFolder, writeDurably } from './durable.js';

const UNFINISHED = /^\.creel-[\da-f-]{36}\.tmp$/;
const WRITERS = 8;

/** A reader of the folder sees whole files only, and a repeated output replaces itself. */
export class OutputFolder implements Sink {
  readonly target: { readonly dir: string };

  constructor(
    private readonly dir: string,
    private readonly extension: string | undefined,
  ) {
    this.target = { dir };
  }

  /** Clears what a crash left. If a file was a running node's, that node's rename fails and it writes again. */
  async open(): Promise<void> {
    await mkdir(this.dir, { recursive: true });
    for await (const { name } of await opendir(this.dir)) {
      if (UNFINISHED.test(name)) await rm(join(this.dir, name), { force: true });
    }
  }

  async write(outputs: readonly Output[]): Promise<void> {
    await mkdir(this.dir, { recursive: true });
    const drafts = outputs.map((output) => ({ output, path: join(this.dir, `.creel-${randomUUID()}.tmp`) }));
    try {
      const queue = drafts.values();
      const writers = Array.from({ length: WRITERS }, async () => {
        for (const { output, path } of queue) await writeDurably(path, output.content);
      });
      await Promise.allSettled(writers);
      await Promise.all(writers);
      // One after the other, so that the files of one key appear in order.
      for (const { output, path } of drafts) {
        await rename(path, join(this.dir, `${output.id}.${this.extension ?? output.extension}`));
      }
    } catch (error) {
      await Promise.allSettled(drafts.map(({ path }) => rm(path, { force: true })));
      throw error;
    }
    await syncFolder(this.dir);
  }
}
