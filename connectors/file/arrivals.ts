import { type BigIntStats, constants } from 'node:fs';
import { access, lstat } from 'node:fs/promises';
import type { Logger } from '../../schemas/logger.js';
import { hasCode } from './durable.js';
import { type EntryName, entryPath, listEntries, readableName } from './entry-names.js';
import type { FolderOptions } from './folder-source.js';
import { filesBeingWritten } from './open-writers.js';

const TEMPORARY =
  /^[.~]|~$|\.(tmp|temp|part|partial|filepart|crdownload|download|uploading|inprogress|swp|lock)$|^(thumbs\.db|desktop\.ini)$/i;

export interface Arrival {
  readonly name: EntryName;
  readonly size: number;
  readonly marker: EntryName | undefined;
  /** The last write or rename, in nanoseconds. */
  readonly changed: bigint;
}

interface Sighting {
  readonly state: string;
  readonly since: number;
  warned: boolean;
}

/** Tells which files of a folder are whole. It compares what it sees over time, and trusts no other machine's clock. */
export class Arrivals {
  private sightings = new Map<EntryName, Sighting>();

  constructor(
    private readonly folder: FolderOptions,
    private readonly log: Logger,
  ) {}

  /** The whole files, in the order of their arrival. */
  async scan(): Promise<Arrival[]> {
    const names = new Set(await listEntries(this.folder.dir));
    const previous = this.sightings;
    // One moment for the whole scan, so that files which came together settle together and keep their order.
    const now = performance.now();
    this.sightings = new Map();
    const whole: Arrival[] = [];
    const fresh: [EntryName, string][] = [];
    for (const name of names) {
      if (TEMPORARY.test(name) || name.endsWith(this.folder.marker)) continue;
      const stats = await this.stat(name);
      if (!stats || stats.isDirectory()) continue;
      const state = `${stats.ino} ${stats.size} ${stats.ctimeNs}`;
      const sighting = previous.get(name);
      if (sighting?.state !== state) {
        fresh.push([name, state]);
        continue;
      }
      this.sightings.set(name, sighting);
      const marker = await this.markerOf(name, stats, names);
      const settled = this.folder.ready === 'settled' && now - sighting.since >= this.folder.settle;
      if (marker === undefined && !settled && this.folder.ready !== 'renamed') continue;
      if (await this.isReadable(name, stats, sighting)) {
        whole.push({ name, size: Number(stats.size), marker, changed: stats.ctimeNs });
      }
    }
    const since = performance.now();
    for (const [name, state] of fresh) this.sightings.set(name, { state, since, warned: false });

    if (whole.length === 0) return whole;
    const busy = await filesBeingWritten(this.folder.dir);
    return whole.filter(({ name }) => !busy.has(name)).sort(byArrival);
  }

  /** Those that are still as the scan found them. With a backlog, a scan can be minutes old. */
  async unchanged(arrivals: readonly Arrival[]): Promise<Arrival[]> {
    const stats = await Promise.all(arrivals.map(({ name }) => this.stat(name)));
    return arrivals.filter(({ changed }, index) => stats[index]?.ctimeNs === changed);
  }

  private async stat(name: EntryName): Promise<BigIntStats | undefined> {
    try {
      return await lstat(entryPath(this.folder.dir, name), { bigint: true });
    } catch (error) {
      if (hasCode(error, 'ENOENT')) return undefined;
      throw error;
    }
  }

  /** A marker that is older than the file's last write was meant for an earlier file of that name. */
  private async markerOf(name: EntryName, file: BigIntStats, names: Set<EntryName>): Promise<EntryName | undefined> {
    const marker = name + this.folder.marker;
    const stats = names.has(marker) ? await this.stat(marker) : undefined;
    // A sender can set the time of the last write ahead, but not that of the last change.
    const written = file.mtimeNs < file.ctimeNs ? file.mtimeNs : file.ctimeNs;
    return stats && stats.ctimeNs >= written ? marker : undefined;
  }

  /** A link is not followed, since a partner could point it at any file of this machine. */
  private async isReadable(name: EntryName, stats: BigIntStats, sighting: Sighting): Promise<boolean> {
    const problem = stats.isFile()
      ? await access(entryPath(this.folder.dir, name), constants.R_OK).catch(() => 'there is no permission to read it')
      : 'it is a link or a device';
    if (problem === undefined) return true;
    if (!sighting.warned) this.log.warn({ dir: this.folder.dir, file: readableName(name) }, `left a file: ${problem}`);
    sighting.warned = true;
    return false;
  }
}

function byArrival(one: Arrival, other: Arrival): number {
  return Number(one.changed - other.changed) || one.name.localeCompare(other.name, 'en', { numeric: true });
}
