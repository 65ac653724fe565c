import fc from 'fast-check';
import { Partitioners } from 'kafkajs';
import { expect, it } from 'vitest';
import { Spool } from '../../../connectors/file/spool.js';
import { MemoryContent, bytesOf } from '../../../schemas/content.js';
import { BundleWriter, bundledRecords } from '../../../topology/records/bundle.js';
import { hashKey } from '../../../topology/records/keys.js';
import { traceparentFor } from '../../../topology/records/trace-context.js';

it("puts a key in the partition that Kafka's Java-compatible partitioner picks", () => {
  const theirs = Partitioners.DefaultPartitioner();
  const partitionMetadata = Array.from({ length: 97 }, (_, partitionId) => ({ partitionId, leader: 1 })) as never;
  const samePartition = fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
    const key = Buffer.from(bytes);
    expect(hashKey(key) % 97).toBe(theirs({ topic: 't', partitionMetadata, message: { key, value: null } }));
  });
  fc.assert(samePartition, { seed: 1 });
});

it('writes a bundle that is plain JSON, and reads it back in chunks of any size', () => {
  const records = fc.array(fc.json({ stringUnit: 'grapheme' }), { minLength: 2, maxLength: 6 });
  const roundTrip = fc.property(records, fc.integer({ min: 1, max: 30 }), (written, chunkBytes) => {
    const bundle = new BundleWriter(new Spool());
    for (const json of written) bundle.add(json);
    const bytes = bytesOf(bundle.finish());
    expect(JSON.parse(bytes.toString())).toEqual(written.map((json) => JSON.parse(json)));
    expect([...bundledRecords(new MemoryContent(bytes, chunkBytes))]).toEqual(written);
  });
  fc.assert(roundTrip, { seed: 1 });
});

it('starts a new trace for each document that brings no valid one', () => {
  const made = Array.from({ length: 1000 }, () => traceparentFor(`00-${'0'.repeat(32)}-${'1'.repeat(16)}-01`));
  expect(new Set(made).size).toBe(1000);
  expect(made.map(traceparentFor)).toEqual(made);
});
