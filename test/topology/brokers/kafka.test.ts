import { createServer, type AddressInfo } from 'node:net';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { silentLogger as log } from '../../../schemas/logger.js';
import type { Broker } from '../../../topology/brokers/broker.js';
import { openBroker } from '../../../topology/brokers/open.js';
import { connect, disconnect } from '../../../topology/brokers/rdkafka/client.js';
import { Doorbell, DOORBELL_CONFIG } from '../../../topology/brokers/rdkafka/doorbell.js';
import { loadRdkafka } from '../../../topology/brokers/rdkafka/load.js';
import { kafkaBrokers, kafkaClients } from '../../support/services.js';
import { brokerContract, collector, newTopic, range, record, unique, until } from './contract.js';

const brokers = kafkaBrokers() ?? [];
const kafka = new kafkajs.Kafka({ brokers, logLevel: kafkajs.logLevel.NOTHING, retry: { retries: 10 } });
const createPartitioner = kafkajs.Partitioners.DefaultPartitioner;

describe.skipIf(brokers.length === 0).concurrent.each(kafkaClients())('%s', (kind) => {
  const open = () => openBroker({ kind, brokers }, { nodeId: 'test', log });
  const admin = kafka.admin();
  let broker: Broker;
  beforeAll(async () => {
    broker = await open();
    await admin.connect();
  });
  afterAll(() => Promise.all([broker.close(), admin.disconnect()]));

  it('names the address that it cannot reach', async () => {
    const server = createServer((socket) => socket.destroy());
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
    const opening = openBroker({ kind, brokers: [address] }, { nodeId: 'test', log });
    await expect(opening).rejects.toThrow(`cannot reach Kafka at ${address}`);
    server.close();
  });

  brokerContract({
    open,
    async deleteTopic(name) {
      await admin.deleteTopics({ topics: [name] });
      await until(async () => !(await admin.listTopics()).includes(name));
    },
  });

  it('sees only committed transactions, across their markers', async () => {
    const topic = await newTopic(broker);
    const producer = kafka.producer({ transactionalId: unique(), idempotent: true, createPartitioner });
    await producer.connect();
    for (const value of ['kept', 'aborted', 'also kept']) {
      const transaction = await producer.transaction();
      await transaction.send({ topic, messages: [{ value, key: Buffer.alloc(4) }] });
      await (value === 'aborted' ? transaction.abort() : transaction.commit());
    }
    await producer.disconnect();
    const seen = collector();
    await broker.consume(topic, [topic], seen.handle);
    await until(() => seen.values().includes('also kept'));
    await broker.publish([record(topic, 'plain')]);
    await until(() => seen.values().includes('plain'));
    expect(seen.values()).toEqual(['kept', 'also kept', 'plain']);
    expect(await broker.read(topic, 0, 2)).toEqual([]);
  });

  it('reads a foreign record with no value, repeated headers or several megabytes', async () => {
    const topic = unique();
    const configEntries = [{ name: 'max.message.bytes', value: '9000000' }];
    await admin.createTopics({ topics: [{ topic, numPartitions: 2, configEntries }], waitForLeaders: false });
    const producer = kafka.producer({ createPartitioner });
    await broker.ensureTopics([{ name: topic, partitions: 2 }]);
    await producer.connect();
    const messages = [
      { partition: 0, value: null, headers: { twice: ['a', 'b'] } },
      { partition: 1, value: Buffer.alloc(5_000_000) },
    ];
    await producer.send({ topic, messages });
    await producer.disconnect();
    const seen = collector();
    await broker.consume(topic, [topic], seen.handle);
    await until(() => seen.records().length === 2);
    expect(Object.fromEntries(seen.records().map(({ value, headers }) => [value.length, headers]))).toEqual({
      0: { twice: 'b' },
      5_000_000: {},
    });
    expect((await broker.read(topic, 1, 0))[0]?.value.length).toBe(5_000_000);
  });

  it.each(['gzip', 'snappy', 'lz4', 'zstd'])('reads what Kafka has compressed with %s', async (value) => {
    const topic = unique();
    const configEntries = [{ name: 'compression.type', value }];
    await admin.createTopics({ topics: [{ topic, numPartitions: 1, configEntries }], waitForLeaders: false });
    await broker.ensureTopics([{ name: topic, partitions: 1 }]);
    const values = ['short', 'LIN+1++4012345000009:EN'.repeat(9000)];
    await broker.publish(values.map((text) => record(topic, text)));
    const seen = collector();
    await broker.consume(topic, [topic], seen.handle);
    await until(() => seen.records().length === 2);
    expect(seen.values()).toEqual(values);
    expect((await broker.read(topic, 0, 1))[0]?.value.toString()).toBe(values[1]);
  });

  it.each([1, 300])('throws when Kafka refuses the last of %i records, and then writes on', async (count) => {
    const topic = unique();
    const configEntries = [{ name: 'max.message.bytes', value: '20000' }];
    await admin.createTopics({ topics: [{ topic, numPartitions: 1, configEntries }], waitForLeaders: false });
    const own = await open();
    await own.ensureTopics([{ name: topic, partitions: 1 }]);
    const small = range(count).map((n) => record(topic, n));
    await expect(own.publish([...small.slice(1), record(topic, 'x'.repeat(30_000))])).rejects.toThrow(/large/);
    const before = (await own.extent(topic, 0))!.end;
    await own.publish(small);
    expect((await own.extent(topic, 0))?.end).toBe(before + count);
    await own.close();
  });

  it('has left its group when a stop right after a batch resolves', async () => {
    const topic = await newTopic(broker);
    for (const n of range(5)) {
      await broker.publish([record(topic, n)]);
      let handled = (): void => undefined;
      const batch = new Promise<void>((resolve) => (handled = resolve));
      const subscription = await broker.consume(topic, [topic], () => Promise.resolve(handled()));
      await batch;
      await subscription.stop();
      expect((await admin.describeGroups([topic])).groups[0]?.members).toEqual([]);
    }
  });

  it('sets the retention it is given', async () => {
    const name = unique();
    await broker.ensureTopics([{ name, partitions: 1, retentionMs: 'forever' }]);
    const { resources } = await admin.describeConfigs({
      includeSynonyms: false,
      resources: [{ type: kafkajs.ConfigResourceTypes.TOPIC, name, configNames: ['retention.ms'] }],
    });
    expect(resources[0]?.configEntries[0]?.configValue).toBe('-1');
  });
});

it.runIf(kafkaClients().includes('rdkafka'))("hears of fetched records from librdkafka's log", async () => {
  const broker = await openBroker({ kind: 'rdkafka', brokers }, { nodeId: 'test', log });
  const topic = await newTopic(broker);
  await broker.publish(range(3).map((n) => record(topic, n)));
  await broker.close();
  const config = { ...DOORBELL_CONFIG, 'bootstrap.servers': brokers.join(), 'group.id': topic };
  const consumer = new (loadRdkafka().KafkaConsumer)(config, {});
  let rings = 0;
  const doorbell = new Doorbell(
    consumer,
    () => rings++,
    () => undefined,
  );
  await connect(consumer, topic);
  const start = { topic, partition: 0, offset: 0 };
  consumer.incrementalAssign([start]);
  await until(() => doorbell.expected === 3);
  expect(rings).toBeGreaterThan(0);
  consumer.incrementalUnassign([start]);
  await disconnect(consumer);
});
