import type { Logger } from '../../schemas/logger.js';
import type { Batch, BatchHandler, StoredRecord } from './broker.js';
import { backoffMs, pause } from './waiting.js';

export const BATCH_RECORDS = 1000;
export const BATCH_BYTES = 1 << 20;
const MAX_RETRY_PAUSE_MS = 5000;

export type BatchSource = Omit<Batch, 'records'>;

/** Hands one partition's records to a handler: in order, a batch at a time, again and again until it succeeds. */
export class PartitionFeed {
  /** The offset after the last record that the handler is done with, which is all that may be committed. */
  handled: number | undefined;

  readonly #stopping = new AbortController();
  #waiting: StoredRecord[] = [];
  #waitingBytes = 0;
  #end = 0;
  #draining: Promise<void> | undefined;

  constructor(
    readonly source: BatchSource,
    private readonly handle: BatchHandler,
    private readonly log: Logger,
    private readonly onRoom: () => void,
  ) {}

  /** False once a whole batch is waiting. `onRoom` tells when that is over. */
  get hasRoom(): boolean {
    return this.#waiting.length < BATCH_RECORDS && this.#waitingBytes < BATCH_BYTES;
  }

  get waitingBytes(): number {
    return this.#waitingBytes;
  }

  get stopped(): boolean {
    return this.#stopping.signal.aborted;
  }

  /** `end` is the offset to go on from. It can lie further on than the last record, past transaction markers. */
  push(records: readonly StoredRecord[], end: number): void {
    if (this.stopped) return;
    for (const record of records) {
      this.#waiting.push(record);
      this.#waitingBytes += sizeOf(record);
    }
    this.#end = end;
    this.#draining ??= this.#drain();
  }

  /** Resolves when the batch in hand is done. Waiting records are dropped, uncommitted. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#draining;
  }

  async #drain(): Promise<void> {
    // Lets `push` note the drain before it can end.
    await Promise.resolve();
    while (this.#waiting.length > 0 && !this.stopped) {
      const hadRoom = this.hasRoom;
      const records = this.#takeBatch();
      const next = this.#waiting[0]?.offset ?? this.#end;
      if (this.hasRoom !== hadRoom) this.onRoom();
      if (await this.#deliver({ ...this.source, records })) this.handled = next;
    }
    if (!this.stopped) this.handled = this.#end;
    this.#draining = undefined;
  }

  #takeBatch(): StoredRecord[] {
    let count = 0;
    let bytes = 0;
    for (const record of this.#waiting) {
      if (count === BATCH_RECORDS || bytes >= BATCH_BYTES) break;
      count++;
      bytes += sizeOf(record);
    }
    this.#waitingBytes -= bytes;
    return this.#waiting.splice(0, count);
  }

  async #deliver(batch: Batch): Promise<boolean> {
    for (let failures = 1; !this.stopped; failures++) {
      try {
        await this.handle(batch);
        return true;
      } catch (err) {
        const fields = { err, topic: batch.topic, partition: batch.partition, offset: batch.records[0]?.offset };
        this.log.warn(fields, 'a batch was not handled and will come again');
        await pause(backoffMs(failures, MAX_RETRY_PAUSE_MS), this.#stopping.signal);
      }
    }
    return false;
  }
}

function sizeOf(record: StoredRecord): number {
  return record.value.length + (record.key?.length ?? 0);
}
