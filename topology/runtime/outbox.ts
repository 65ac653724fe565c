import { StoredContent } from '../../connectors/sql/payload-store.js';
import { type Chunk, type Content, MemoryContent, bytesOf, toBuffer } from '../../schemas/content.js';
import type { Headers, OutgoingRecord } from '../brokers/broker.js';
import { HEADER } from '../records/headers.js';
import { hashKey } from '../records/keys.js';
import type { Context } from './context.js';

/** A larger value travels by reference. What is left of a Kafka record's million bytes is for its key and headers. */
export const LARGEST_INLINE_VALUE = 900_000;
const LONGEST_INLINE_SELECTION = 8_000;
/** Marks a `creel-only` header whose text is a stored payload. */
export const STORED_SELECTION = '@';

const FULL_BYTES = 2 << 20;
const FULL_RECORDS = 2_000;
const NO_BYTES = Buffer.alloc(0);

type Draft = { -readonly [Key in keyof OutgoingRecord]: OutgoingRecord[Key] };

let nextSpread = Math.floor(Math.random() * 1024);

/** Gathers records without waiting, and publishes them as one batch. */
export class Outbox {
  private readonly drafts: Draft[] = [];
  private readonly stores: (() => Promise<void>)[] = [];
  private bytes = 0;

  constructor(private readonly context: Context) {}

  get isFull(): boolean {
    return this.bytes >= FULL_BYTES || this.drafts.length >= FULL_RECORDS;
  }

  /**
   * Content must stay readable until the next flush. Records with the same `slot` share a partition;
   * without one the key decides, and records without a key take turns.
   */
  add(topic: string, key: Buffer | null, body: Chunk | Content, headers: Headers, slot?: number): void {
    const partition = (slot ?? (key ? hashKey(key) : nextSpread++)) % this.context.topics.partitionsOf(topic);
    const draft: Draft = { topic, partition, key, value: NO_BYTES, headers };
    const value = typeof body === 'string' ? toBuffer(body) : body;
    const size = Buffer.isBuffer(value) ? value.length : value.size;
    if (value instanceof StoredContent) {
      draft.headers = { ...headers, [HEADER.payload]: value.reference };
    } else if (size > LARGEST_INLINE_VALUE) {
      this.storeAs(draft, HEADER.payload, '', Buffer.isBuffer(value) ? new MemoryContent(value) : value);
    } else {
      draft.value = Buffer.isBuffer(value) ? value : bytesOf(value);
    }
    const only = headers[HEADER.only];
    if (only?.startsWith(STORED_SELECTION)) {
      this.stores.push(() => this.noteNaming(draft, HEADER.only, STORED_SELECTION));
    } else if (only !== undefined && only.length > LONGEST_INLINE_SELECTION) {
      this.storeAs(draft, HEADER.only, STORED_SELECTION, new MemoryContent(toBuffer(only)));
    }
    if (draft.headers[HEADER.payload] !== undefined) this.stores.push(() => this.noteNaming(draft, HEADER.payload, ''));
    this.drafts.push(draft);
    this.bytes += size;
  }

  /** Stores what travels by reference. After this, the added content is no longer read. */
  async storePayloads(): Promise<void> {
    for (const store of this.stores.splice(0)) await store();
  }

  /** Resolves once everything that was added is durable. */
  async flush(): Promise<void> {
    if (this.stores.length > 0) await this.storePayloads();
    this.bytes = 0;
    if (this.drafts.length > 0) await this.context.topics.publish(this.drafts.splice(0));
  }

  private storeAs(draft: Draft, header: string, mark: string, content: Content): void {
    this.stores.push(async () => {
      draft.headers = { ...draft.headers, [header]: mark + (await this.context.payloads.store(content)) };
      await this.noteNaming(draft, header, mark);
    });
  }

  private noteNaming(draft: Draft, header: string, mark: string): Promise<void> {
    return this.context.payloads.noteNaming(draft.headers[header]?.slice(mark.length) ?? '', draft);
  }
}
