import { MemoryContent } from '../../schemas/content.js';
import type { Broker, StoredRecord } from '../brokers/broker.js';
import { HEADER, without } from '../records/headers.js';
import { splitId } from '../records/ids.js';
import type { Work } from './stage.js';

export type Original = Pick<Work, 'key' | 'headers' | 'content'>;

const ORIGIN = /^(\d{1,9}):(\d{1,15})$/;

/** The headers for what is made from this document. They say where it lies, unless it was never written. */
export function withOrigin({ batch, offset, headers }: Work, ...dropped: string[]): Record<string, string> {
  const derived = without(headers, ...dropped);
  if (offset !== undefined) derived[HEADER.origin] ??= `${batch.partition}:${offset}`;
  return derived;
}

/** Records carry only where their document lies on `inspected`. This fetches it when one of them fails. */
export class Originals {
  /** The last read of each partition: when records fail, their neighbours often do. */
  private readonly lastRead = new Map<number, readonly StoredRecord[]>();

  constructor(
    private readonly broker: Broker,
    private readonly topic: string,
  ) {}

  /** Undefined if the topic no longer has the document. */
  async of(work: Work): Promise<Original | undefined> {
    if (work.original || work.headers[HEADER.origin] === undefined) return work.original ?? work;
    const [, partition, offset] = (ORIGIN.exec(work.headers[HEADER.origin] ?? '') ?? []).map(Number);
    if (partition === undefined || offset === undefined) return undefined;
    const find = (): StoredRecord | undefined => this.lastRead.get(partition)?.find((each) => each.offset === offset);
    if (!find()) this.lastRead.set(partition, await this.broker.read(this.topic, partition, offset));
    const record = find();
    // A recreated topic has another document at that offset.
    if (record?.headers[HEADER.id] !== splitId(work.id).documentId) return undefined;
    return { key: record.key, headers: record.headers, content: new MemoryContent(record.value) };
  }
}
