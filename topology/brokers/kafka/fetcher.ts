import type { BatchHandler } from '../broker.js';
import { BATCH_BYTES, PartitionFeed, type BatchSource } from '../partition-feed.js';
import { backoffMs, Bell } from '../waiting.js';
import { placeKey, type Cluster } from './cluster.js';
import { requestFetch, type Fetched } from './fetch-request.js';
import { errorType, isPassing, type Address, type Links } from './link.js';
import { decodeRecordBatches } from './record-batch.js';

const LONG_POLL_MS = 1000;

export interface Start extends BatchSource {
  /** Left out, the partition's first. */
  readonly offset: number | undefined;
}

interface Reading {
  readonly feed: PartitionFeed;
  offset: number | undefined;
  fetching: boolean;
  failures: number;
  notBefore: number;
  lastFedAt: number;
}

/** Fills the feeds of a fixed set of partitions, with one fetch under way to each of their leaders. */
export class Fetcher {
  readonly feeds: readonly PartitionFeed[];
  readonly #readings: Reading[];
  readonly #links: Links;
  readonly #busyLeaders = new Set<string>();
  readonly #bell = new Bell();
  readonly #running: Promise<void>;
  #stopped = false;

  constructor(
    private readonly cluster: Cluster,
    starts: readonly Start[],
    handle: BatchHandler,
  ) {
    this.#links = cluster.newLinks();
    this.#readings = starts.map(({ offset, ...source }) => {
      const feed = new PartitionFeed(source, handle, cluster.log, this.#bell.ring);
      return { feed, offset, fetching: false, failures: 0, notBefore: 0, lastFedAt: 0 };
    });
    this.feeds = this.#readings.map(({ feed }) => feed);
    this.#running = this.#run();
  }

  /** Resolves when the running handlers are done. */
  async stop(): Promise<void> {
    this.#stopped = true;
    this.#bell.ring();
    this.#links.close();
    await Promise.all([this.#running, ...this.feeds.map((feed) => feed.stop())]);
  }

  async #run(): Promise<void> {
    while (!this.#stopped) {
      const now = performance.now();
      const due = new Map<string, { leader: Address; readings: Reading[] }>();
      let waitMs = LONG_POLL_MS;
      for (const reading of this.#readings) {
        if (reading.fetching) continue;
        const leader = this.cluster.leader(reading.feed.source);
        if (!leader || !reading.feed.hasRoom || reading.notBefore > now) {
          // It cannot join a fetch that is under way, so keep those short, the more so the sooner it may be ready.
          waitMs = Math.min(waitMs, now - reading.lastFedAt < 1000 ? 10 : 100);
          continue;
        }
        const key = `${leader.host}:${leader.port}`;
        if (this.#busyLeaders.has(key)) continue;
        if (!due.get(key)?.readings.push(reading)) due.set(key, { leader, readings: [reading] });
      }
      for (const [key, { leader, readings }] of due) void this.#fetch(key, leader, readings, waitMs);
      await this.#bell.wait(waitMs === LONG_POLL_MS ? 2 * LONG_POLL_MS : 100);
    }
  }

  async #fetch(key: string, leader: Address, readings: Reading[], waitMs: number): Promise<void> {
    this.#busyLeaders.add(key);
    for (const reading of readings) reading.fetching = true;
    // Only the first may exceed its size limit, so the one that has waited longest goes first.
    readings.sort((a, b) => a.lastFedAt - b.lastFedAt);
    try {
      const positions = [];
      for (const reading of readings) {
        reading.offset ??= await this.cluster.offsetAt('start', reading.feed.source);
        positions.push({ ...reading.feed.source, offset: reading.offset });
      }
      const results = await requestFetch(this.#links.to(leader), positions, { waitMs, partitionBytes: BATCH_BYTES });
      const byPlace = new Map(readings.map((reading) => [placeKey(reading.feed.source), reading]));
      for (const result of results) this.#take(byPlace.get(placeKey(result)) as Reading, result);
    } catch (error) {
      for (const reading of readings) this.#fail(reading, error);
    }
    if (!this.#stopped && readings.some((reading) => reading.failures > 0)) {
      await this.cluster.refresh().catch(() => undefined);
    }
    for (const reading of readings) reading.fetching = false;
    this.#busyLeaders.delete(key);
    this.#bell.ring();
  }

  #take(reading: Reading, { error, batches, aborted }: Fetched): void {
    if (error) {
      this.#fail(reading, error);
      return;
    }
    try {
      const { records, next } = decodeRecordBatches(batches, reading.offset as number, aborted);
      reading.failures = 0;
      if (next === reading.offset) return;
      reading.offset = next;
      reading.lastFedAt = performance.now();
      reading.feed.push(records, next);
    } catch (unreadable) {
      this.#fail(reading, unreadable);
    }
  }

  #fail(reading: Reading, err: unknown): void {
    if (this.#stopped) return;
    const { log } = this.cluster;
    const fields = { err, ...reading.feed.source, offset: reading.offset };
    reading.notBefore = performance.now() + backoffMs(reading.failures++, isPassing(err) ? 1000 : 10_000);
    if (errorType(err) === 'OFFSET_OUT_OF_RANGE') {
      log.warn(fields, 'the partition does not have this offset; going on from its start');
      reading.offset = undefined;
    } else if (isPassing(err) && errorType(err) !== 'CORRUPT_MESSAGE') log.debug(fields, 'a fetch will be retried');
    else log.error(fields, 'cannot read this partition; nothing is skipped, so it waits at this offset');
  }
}
