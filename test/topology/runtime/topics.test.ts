import { expect, it } from 'vitest';
import { silentLogger } from '../../../schemas/logger.js';
import type { Broker } from '../../../topology/brokers/broker.js';
import { Topics } from '../../../topology/runtime/topics.js';
import { eventually } from '../../support/wait.js';

// A real Kafka takes half a minute to give up on a write, so this broker only counts partitions.
async function open() {
  const existing = new Map<string, number>();
  const broker = {
    async ensureTopics(specs) {
      for (const { name, partitions } of specs) if (!existing.has(name)) existing.set(name, partitions);
      return new Map(existing);
    },
    async publish(records) {
      if (records.some(({ topic, partition }) => partition >= (existing.get(topic) ?? 0))) throw new Error('unknown');
    },
  } as Broker;
  const topics = await Topics.open(broker, [{ name: 'dead', partitions: 4 }], silentLogger);
  const publish = (partition = topics.partitionsOf('dead') - 1) =>
    topics.publish([{ topic: 'dead', partition, key: null, value: Buffer.alloc(0), headers: {} }]);
  return { existing, topics, publish };
}

it('creates a deleted topic again, so that a retry works', async () => {
  const { existing, publish } = await open();
  existing.delete('dead');
  await expect(publish()).rejects.toThrow('unknown');
  await eventually(() => publish());
  expect(existing.get('dead')).toBe(4);
});

it('keeps to the partitions of a topic that came back with fewer', async () => {
  const { existing, topics, publish } = await open();
  existing.set('dead', 1);
  await expect(publish()).rejects.toThrow('unknown');
  await eventually(() => publish());
  expect(topics.partitionsOf('dead')).toBe(1);
});

it('moves no key to an added partition', async () => {
  const { existing, topics, publish } = await open();
  existing.set('dead', 8);
  await expect(publish(8)).rejects.toThrow('unknown');
  await publish();
  expect(topics.partitionsOf('dead')).toBe(4);
});
