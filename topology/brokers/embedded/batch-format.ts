import type { StoredRecord, TopicRecord } from '../broker.js';

const VERSION = 1;
const NO_KEY = -1;

/**
 * A version byte; the length and text of a JSON array with each record's headers; then for each record its key's
 * length (-1 for none), its value's length, the key and the value. Lengths are 32 bits, big-endian.
 */
export function encodeBatches(batches: readonly (readonly TopicRecord[])[]): { whole: Buffer; parts: Buffer[] } {
  const headers = batches.map((records) => JSON.stringify(records.map((record) => record.headers)));
  let size = 0;
  for (const text of headers) size += 5 + Buffer.byteLength(text);
  for (const records of batches) for (const { key, value } of records) size += 8 + (key?.length ?? 0) + value.length;

  const whole = Buffer.allocUnsafe(size);
  let at = 0;
  const parts = batches.map((records, index) => {
    const start = at;
    whole[at] = VERSION;
    const headerBytes = whole.write(headers[index] as string, at + 5);
    at = whole.writeInt32BE(headerBytes, at + 1) + headerBytes;
    for (const { key, value } of records) {
      at = whole.writeInt32BE(key ? key.length : NO_KEY, at);
      at = whole.writeInt32BE(value.length, at);
      if (key) whole.set(key, at);
      at += key?.length ?? 0;
      whole.set(value, at);
      at += value.length;
    }
    return whole.subarray(start, at);
  });
  return { whole, parts };
}

/** The records from offset `from` on. Keys and values are views of `data`. */
export function decodeBatch(data: Buffer, endOffset: number, from: number): StoredRecord[] {
  if (data[0] !== VERSION) {
    throw new Error(`the log holds a batch in format ${data[0]}, and this Creel knows ${VERSION}: upgrade Creel`);
  }
  let at = 5 + data.readInt32BE(1);
  const allHeaders = JSON.parse(data.toString('utf8', 5, at)) as Record<string, string>[];
  const records: StoredRecord[] = [];
  let offset = endOffset - allHeaders.length;
  for (const headers of allHeaders) {
    const keyLength = data.readInt32BE(at);
    const valueStart = at + 8 + Math.max(keyLength, 0);
    const end = valueStart + data.readInt32BE(at + 4);
    if (offset >= from) {
      const key = keyLength === NO_KEY ? null : data.subarray(at + 8, valueStart);
      records.push({ offset, key, value: data.subarray(valueStart, end), headers });
    }
    at = end;
    offset++;
  }
  return records;
}
