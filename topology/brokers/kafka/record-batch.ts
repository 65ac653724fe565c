import type { StoredRecord } from '../broker.js';
import { setHeader } from '../headers.js';
import { BATCH_BYTES } from '../partition-feed.js';
import type { Run } from '../publish-queue.js';
import { crc32c } from './crc32c.js';
import { decompress } from './decompress.js';

// Kafka's record batch, format 2. kafkajs's codec makes a dozen objects for each record and garbles odd header names.
const LENGTH = 8;
const LEADER_EPOCH = 12;
const MAGIC = 16;
const CRC = 17;
const ATTRIBUTES = 21;
const LAST_OFFSET_DELTA = 23;
const FIRST_TIMESTAMP = 27;
const MAX_TIMESTAMP = 35;
const PRODUCER_ID = 43;
const PRODUCER_EPOCH = 51;
const FIRST_SEQUENCE = 53;
const COUNT = 57;
const RECORDS = 61;

const COMPRESSION = 0x07;
const TRANSACTIONAL = 0x10;
const CONTROL = 0x20;
const EMPTY = Buffer.alloc(0);

export interface Sequence {
  readonly producerId: bigint;
  readonly epoch: number;
  readonly first: number;
}

export interface AbortedTransaction {
  readonly producerId: bigint;
  readonly firstOffset: number;
}

export function encodeRecordBatch({ records, bytes }: Run, sequence: Sequence): Buffer {
  const out = Buffer.allocUnsafe(RECORDS + bytes).fill(0, 0, RECORDS);
  let at = RECORDS;
  const varint = (value: number): void => {
    let rest = (value << 1) ^ (value >> 31);
    for (; rest > 127; rest >>>= 7) out[at++] = rest | 128;
    out[at++] = rest;
  };
  const field = (value: Buffer | null): void => {
    varint(value ? value.length : -1);
    if (value) out.set(value, at);
    at += value?.length ?? 0;
  };
  const text = (value: string): void => {
    varint(Buffer.byteLength(value));
    at += out.write(value, at);
  };

  records.forEach(({ key, value, headers }, index) => {
    const names = Object.keys(headers);
    let size = 2 + varintSize(index) + fieldSize(key?.length ?? 0) + fieldSize(value.length) + varintSize(names.length);
    for (const name of names) {
      size += fieldSize(Buffer.byteLength(name)) + fieldSize(Buffer.byteLength(headers[name] as string));
    }
    varint(size);
    at = out.writeInt16BE(0, at); // attributes and timestamp delta
    varint(index);
    field(key);
    field(value);
    varint(names.length);
    for (const name of names) {
      text(name);
      text(headers[name] as string);
    }
  });

  const now = BigInt(Date.now());
  out.writeInt32BE(at - LEADER_EPOCH, LENGTH);
  out.writeInt32BE(-1, LEADER_EPOCH);
  out[MAGIC] = 2;
  out.writeInt32BE(records.length - 1, LAST_OFFSET_DELTA);
  out.writeBigInt64BE(now, FIRST_TIMESTAMP);
  out.writeBigInt64BE(now, MAX_TIMESTAMP);
  out.writeBigInt64BE(sequence.producerId, PRODUCER_ID);
  out.writeInt16BE(sequence.epoch, PRODUCER_EPOCH);
  out.writeInt32BE(sequence.first, FIRST_SEQUENCE);
  out.writeInt32BE(records.length, COUNT);
  out.writeInt32BE(crc32c(out.subarray(ATTRIBUTES, at)), CRC);
  return out.subarray(0, at);
}

const varintSize = (value: number): number => (value < 64 ? 1 : value < 8192 ? 2 : value < 1 << 20 ? 3 : 4);
const fieldSize = (length: number): number => varintSize(length) + length;

/**
 * The committed records from offset `from` on, and the offset to fetch next. It stops before a batch that it cannot
 * read, and throws once that batch comes first.
 */
export function decodeRecordBatches(
  bytes: Buffer,
  from: number,
  aborted: readonly AbortedTransaction[],
): { records: StoredRecord[]; next: number } {
  const records: StoredRecord[] = [];
  const upcoming = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<bigint>();
  let next = from;
  let decoded = 0;
  for (let at = 0; at + LEADER_EPOCH <= bytes.length && (decoded < 2 * BATCH_BYTES || next === from);) {
    const end = at + LEADER_EPOCH + bytes.readInt32BE(at + LENGTH);
    // A fetch cuts its last batch off wherever the size limit falls.
    if (end > bytes.length) break;
    const batch = bytes.subarray(at, end);
    at = end;
    try {
      if (batch[MAGIC] !== 2) throw new Error(`a batch has the message format ${batch[MAGIC]}, from before Kafka 0.11`);
      const base = Number(batch.readBigInt64BE(0));
      const last = base + batch.readInt32BE(LAST_OFFSET_DELTA);
      const attributes = batch.readInt16BE(ATTRIBUTES);
      const producerId = batch.readBigInt64BE(PRODUCER_ID);
      for (let first = upcoming.at(-1); first && first.firstOffset <= last; first = upcoming.at(-1)) {
        aborting.add(first.producerId);
        upcoming.pop();
      }
      if (attributes & CONTROL) aborting.delete(producerId);
      else if (!(attributes & TRANSACTIONAL && aborting.has(producerId))) {
        const count = batch.readInt32BE(COUNT);
        let body = batch.subarray(RECORDS);
        if (attributes & COMPRESSION && count > 0) body = decompress(attributes & COMPRESSION, body);
        decoded += body.length;
        for (const record of readRecords(body, count, base)) if (record.offset >= from) records.push(record);
      }
      next = Math.max(next, last + 1);
    } catch (error) {
      if (next === from) throw error;
      break;
    }
  }
  return { records, next };
}

function readRecords(body: Buffer, count: number, base: number): StoredRecord[] {
  let at = 0;
  const varint = (): number => {
    let value = 0;
    for (let shift = 0, byte = 128; byte & 128; shift += 7) value |= ((byte = body[at++] as number) & 127) << shift;
    return (value >>> 1) ^ -(value & 1);
  };
  const field = (length = varint()): Buffer | null => (length < 0 ? null : body.subarray(at, (at += length)));
  const text = (length = varint()): string => (length <= 0 ? '' : body.toString('utf8', at, (at += length)));
  /** Neighbours mostly have the same header names, and comparing is cheaper than decoding. */
  const names: string[] = [];
  const name = (index: number): string => {
    const length = varint();
    const known = names[index];
    if (known?.length !== length) return (names[index] = text(length));
    for (let i = 0; i < length; i++) {
      const byte = body[at + i] as number;
      if (byte > 127 || byte !== known.charCodeAt(i)) return (names[index] = text(length));
    }
    at += length;
    return known;
  };

  const records: StoredRecord[] = [];
  while (records.length < count) {
    const end = varint() + at;
    at++; // attributes
    varint(); // timestamp delta
    const offset = base + varint();
    const key = field();
    const value = field() ?? EMPTY;
    const headers: Record<string, string> = {};
    for (let index = 0, total = varint(); index < total && at < end; index++) setHeader(headers, name(index), text());
    if (at !== end || end > body.length) throw new Error(`the record at offset ${offset} is damaged`);
    records.push({ offset, key, value, headers });
  }
  return records;
}
