import { expect, it } from 'vitest';
import { crc32c } from '../../../topology/brokers/kafka/crc32c.js';
import { decodeRecordBatches, encodeRecordBatch } from '../../../topology/brokers/kafka/record-batch.js';
import { record } from './contract.js';

function batchAt(offset: number, compression = 0): Buffer {
  const run = { topic: 't', partition: 0, records: [record('t', offset)], bytes: 100 };
  const batch = encodeRecordBatch(run, { producerId: 1n, epoch: 0, first: 0 });
  batch.writeBigInt64BE(BigInt(offset), 0);
  batch.writeInt16BE(compression, 21);
  return batch;
}

it('gives the standard check value of CRC-32C', () => {
  expect(crc32c(Buffer.from('123456789')) >>> 0).toBe(0xe3069283);
});

it('crosses gaps in the offsets, and leaves a cut-off batch for the next fetch', () => {
  const bytes = Buffer.concat([batchAt(3), batchAt(9), batchAt(10).subarray(0, 40)]);
  const { records, next } = decodeRecordBatches(bytes, 2, []);
  expect([records.map(({ offset }) => offset), next]).toEqual([[3, 9], 10]);
});

it.each([
  [1, /not valid gzip/],
  [4, /not valid zstd/],
  [7, /unknown compression 7/],
])('never passes a batch that it cannot read (compression %i)', (compression, message) => {
  const rest = Buffer.concat([batchAt(1, compression), batchAt(2)]);
  expect(decodeRecordBatches(Buffer.concat([batchAt(0), rest]), 0, []).next).toBe(1);
  expect(() => decodeRecordBatches(rest, 1, [])).toThrow(message);
});
