import type { Logger } from '../../../schemas/logger.js';
import type { BatchHandler, StoredRecord } from '../broker.js';
import { PartitionFeed, type BatchSource } from '../partition-feed.js';
import { decodeBatch } from './batch-format.js';
import type { Growth, LogStore } from './log-store.js';

/** Keeps one partition's feed filled: from memory while it keeps up with this process's writes, else from the table. */
export class PartitionReader {
  readonly feed: PartitionFeed;
  #end = 0;
  #scanning: Promise<void> | undefined;

  constructor(
    private readonly store: LogStore,
    private readonly topicId: number,
    source: BatchSource,
    private position: number,
    handle: BatchHandler,
    private readonly log: Logger,
  ) {
    this.feed = new PartitionFeed(source, handle, log, () => this.#catchUp());
  }

  notice({ end, batch }: Pick<Growth, 'end' | 'batch'>): void {
    this.#end = Math.max(this.#end, end);
    if (batch?.start === this.position && this.feed.hasRoom && !this.#scanning) {
      this.#pass(decodeBatch(batch.data, end, this.position), end);
    }
    this.#catchUp();
  }

  async stop(): Promise<void> {
    await this.feed.stop();
    await this.#scanning;
  }

  #pass(records: readonly StoredRecord[], end: number): void {
    this.position = end;
    this.feed.push(records, end);
  }

  #catchUp(): void {
    if (this.#scanning || this.position >= this.#end || !this.feed.hasRoom || this.feed.stopped) return;
    const { topic, partition } = this.feed.source;
    const knownEnd = this.#end;
    this.#scanning = this.store.scan(this.topicId, partition, this.position).then(
      (records) => {
        this.#scanning = undefined;
        const last = records.at(-1);
        // With none left, they expired before this group first came.
        this.#pass(records, last ? last.offset + 1 : knownEnd);
        this.#catchUp();
      },
      (err: unknown) => {
        this.#scanning = undefined;
        this.log.warn({ err, topic, partition }, 'cannot read the log; trying again at the next poll');
      },
    );
  }
}
