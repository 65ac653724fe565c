import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Arrival } from './arrivals.js';
import { hasCode, syncFolder, writeDurably } from './durable.js';
import { type EntryName, entryPath, listEntries, readableName } from './entry-names.js';
import { FileContent } from './file-content.js';

/** Version 1 of a claim's name: its place in the order, the document's id, and the name that the file came with. */
const CLAIM = /^v1_(\d{16})_([\da-f-]{36})_(.+)$/s;
/** Leaves room for the rest of a claim's name within 255 bytes. */
const LONGEST_NAME = 196;

export interface Claim {
  readonly id: string;
  readonly fileName: string;
  readonly path: Buffer;
  readonly archiveName: EntryName;
}

/** Files that are taken but not yet with the broker. A file gets its id by a rename, so a crash cannot change it. */
export class Claims {
  private readonly claimedDir: string;
  private lastPlace = 0;

  constructor(
    private readonly dir: string,
    private readonly archiveDir: string,
  ) {
    this.claimedDir = join(dir, '.claimed');
  }

  /** All that are not archived, whoever made them, oldest first. */
  async pending(): Promise<Claim[]> {
    await mkdir(this.claimedDir, { recursive: true });
    return (await listEntries(this.claimedDir)).sort().flatMap((entry) => {
      const [, , id, name] = CLAIM.exec(entry) ?? [];
      if (id === undefined || name === undefined) return [];
      return {
        id,
        fileName: readableName(name),
        path: entryPath(this.claimedDir, entry),
        archiveName: `${id}_${name}`,
      };
    });
  }

  async take(arrivals: readonly Arrival[]): Promise<void> {
    await mkdir(this.claimedDir, { recursive: true });
    for (const { name, marker } of arrivals) {
      this.lastPlace = Math.max(this.lastPlace + 1, Date.now() * 1000);
      const entry = `v1_${this.lastPlace}_${randomUUID()}_${shortened(name)}`;
      try {
        await rename(entryPath(this.dir, name), entryPath(this.claimedDir, entry));
      } catch (error) {
        // Its sender took it back.
        if (!hasCode(error, 'ENOENT')) throw error;
      }
      if (marker !== undefined) await rm(entryPath(this.dir, marker), { force: true });
    }
    await Promise.all([syncFolder(this.claimedDir), syncFolder(this.dir)]);
  }

  async archive(claims: readonly Claim[]): Promise<void> {
    const day = join(this.archiveDir, new Date().toISOString().slice(0, 10));
    await mkdir(day, { recursive: true });
    for (const { path, archiveName } of claims) {
      const target = entryPath(day, archiveName);
      try {
        await rename(path, target);
      } catch (error) {
        if (!hasCode(error, 'EXDEV')) throw error;
        await copyDurably(path, target);
        await syncFolder(day);
        await rm(path);
      }
    }
  }
}

/** Cuts from the middle, which keeps the extension, and never inside a character. */
function shortened(name: EntryName): EntryName {
  if (name.length <= LONGEST_NAME) return name;
  const half = LONGEST_NAME / 2 - 1;
  const head = name.slice(0, half).replace(/[\xc0-\xff][\x80-\xbf]*$/, '');
  return `${head}~${name.slice(-half).replace(/^[\x80-\xbf]+/, '')}`;
}

async function copyDurably(from: Buffer, to: Buffer): Promise<void> {
  const content = FileContent.open(from);
  try {
    await writeDurably(to, content);
  } finally {
    content.close();
  }
}
