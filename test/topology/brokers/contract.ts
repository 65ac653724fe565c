import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { MAX_RECORD_BYTES, type Batch, type Broker, type OutgoingRecord } from '../../../topology/brokers/broker.js';
import { eventually } from '../../support/wait.js';

export interface BrokerUnderTest {
  open(): Promise<Broker>;
  deleteTopic(name: string): Promise<void>;
}

export const unique = (): string => `t-${randomUUID()}`;
export const range = (count: number, from = 0): number[] => Array.from({ length: count }, (_, index) => from + index);
export const until = (check: () => unknown): Promise<unknown> =>
  eventually(async () => expect(await check()).toBeTruthy(), { timeout: 45_000 });

export function record(topic: string, value: string | number, partition = 0): OutgoingRecord {
  return { topic, partition, key: null, value: Buffer.from(String(value)), headers: {} };
}

export function collector() {
  const batches: Batch[] = [];
  const records = () => batches.flatMap((batch) => batch.records);
  return {
    batches,
    records,
    values: () => records().map(({ value }) => value.toString()),
    handle: (batch: Batch) => Promise.resolve(void batches.push(batch)),
  };
}

export async function newTopic(broker: Broker, partitions = 1): Promise<string> {
  const name = unique();
  await broker.ensureTopics([{ name, partitions }]);
  return name;
}

function gate() {
  let open = (): void => undefined;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

/** What every broker promises. `one` and `two` stand for two nodes. */
export function brokerContract(subject: BrokerUnderTest): void {
  let one: Broker;
  let two: Broker;
  beforeAll(async () => {
    [one, two] = await Promise.all([subject.open(), subject.open()]);
  }, 60_000);
  afterAll(() => Promise.all([one.close(), two.close()]), 60_000);
  const test = (name: string, body: () => Promise<void>): void => it.concurrent(name, body, 90_000);

  test('keeps a partition through a handler slower than the session, while the others move on', async () => {
    const topic = await newTopic(one, 2);
    const seen = collector();
    let slowCalls = 0;
    let slowDone = false;
    const subscription = await one.consume(topic, [topic], async (batch) => {
      if (batch.partition === 1) return seen.handle(batch);
      slowCalls++;
      await sleep(7500);
      slowDone = true;
    });
    await two.publish([record(topic, 'slow', 0)]);
    await until(() => slowCalls > 0);
    await two.publish([record(topic, 'quick', 1)]);
    await until(() => seen.values().length > 0);
    expect(slowDone).toBe(false);
    await until(() => slowDone);
    await subscription.stop();

    const later = collector();
    await two.publish([record(topic, 'next', 0)]);
    await two.consume(topic, [topic], later.handle);
    await until(() => later.values().length > 0);
    expect([slowCalls, later.values()]).toEqual([1, ['next']]);
  });

  test('creates a topic once when nodes ask at once, and tells its true partition count', async () => {
    const name = unique();
    const counts = await Promise.all([one, two].map((broker) => broker.ensureTopics([{ name, partitions: 3 }])));
    counts.push(await one.ensureTopics([{ name, partitions: 8, retentionMs: 'forever' }]));
    expect(counts.map((count) => count.get(name))).toEqual([3, 3, 3]);
  });

  test('delivers a backlog of many megabytes in order, in bounded batches, one at a time', async () => {
    const topics = [await newTopic(one, 2), await newTopic(one, 2)];
    const padding = ' '.repeat(700);
    const all = range(12_000).map((n) => record(topics[n % 2]!, `${n >> 2}${padding}`, (n >> 1) % 2));
    await Promise.all([one.publish(all.slice(0, 10_000)), one.publish([]), one.publish(all.slice(10_000))]);
    const seen = new Map<string, number[]>();
    const inHand = new Set<string>();
    const faults: string[] = [];
    await two.consume(unique(), topics, async ({ topic, partition, records }) => {
      const place = `${topic}/${partition}`;
      if (inHand.has(place) || records.length > 1000 || records.length === 0) faults.push(place);
      inHand.add(place);
      await sleep(20);
      const numbers = records.map(({ value, offset }) => (Number(value.toString()) === offset ? offset : -1));
      seen.set(place, [...(seen.get(place) ?? []), ...numbers]);
      inHand.delete(place);
    });
    await until(() => [...seen.values()].flat().length >= all.length);
    expect(faults).toEqual([]);
    expect([...seen.values()]).toEqual(range(4).map(() => range(3000)));
  });

  test('carries keys, values and headers unchanged', async () => {
    const topic = await newTopic(one);
    const odd = JSON.parse('{"__proto__":"a","constructor":"b","größe":"€ 😀","empty":"","nul":"a\\u0000b"}') as never;
    const sent = [
      { key: null, value: Buffer.alloc(0), headers: {} },
      { key: Buffer.alloc(0), value: Buffer.from(range(256)), headers: { 'creel-id': '1' } },
      { key: Buffer.from([0, 255]), value: Buffer.from('x'), headers: odd },
    ];
    await one.publish(sent.map((fields) => ({ ...fields, topic, partition: 0 })));
    const seen = collector();
    await one.consume(topic, [topic], seen.handle);
    await until(() => seen.records().length === 3);
    const plain = (records: readonly Omit<OutgoingRecord, 'topic' | 'partition'>[]) =>
      records.map(({ key, value, headers }) => [key, value, Object.entries(headers)]);
    expect(plain(seen.records())).toEqual(plain(sent));
    expect(plain(await one.read(topic, 0, 0))).toEqual(plain(sent));
  });

  test('takes records of the largest size, and refuses a larger one before it writes anything', async () => {
    const topic = await newTopic(one);
    const sized = (bytes: number) => ({ ...record(topic, 'x'.repeat(bytes - 2)), headers: { a: 'b' } });
    await expect(one.publish([record(topic, 1), sized(MAX_RECORD_BYTES + 1)])).rejects.toThrow(/too large/);
    await one.publish([sized(MAX_RECORD_BYTES), sized(MAX_RECORD_BYTES), sized(3)]);
    const seen = collector();
    await two.consume(topic, [topic], seen.handle);
    await until(() => seen.records().length === 3);
    expect(seen.records().map(({ value }) => value.length + 2)).toEqual([MAX_RECORD_BYTES, MAX_RECORD_BYTES, 3]);
  });

  test('brings the same records again after a throw', async () => {
    const topic = await newTopic(one);
    await one.publish([record(topic, 'a')]);
    const seen = collector();
    await one.consume(topic, [topic], async (batch) => {
      await seen.handle(batch);
      if (seen.batches.length === 1) await one.publish([record(topic, 'b')]);
      if (seen.batches.length < 3) throw new Error('not yet');
    });
    await until(() => seen.values().includes('b'));
    expect(seen.values()).toEqual(['a', 'a', 'a', 'b']);
  });

  test('commits nothing that the handler has not finished', async () => {
    const topic = await newTopic(one);
    await one.publish([record(topic, 'good')]);
    let failures = 0;
    const failing = await one.consume(topic, [topic], async ({ records }) => {
      if (records[0]!.offset === 0) return one.publish([record(topic, 'bad')]);
      failures++;
      throw new Error('never');
    });
    // Five tries span several periodic commits.
    await until(() => failures >= 5);
    await failing.stop();
    const seen = collector();
    await two.consume(topic, [topic], seen.handle);
    await until(() => seen.values().length > 0);
    expect(seen.values()).toEqual(['bad']);
  });

  test('lets the running handler finish on stop, and resumes after it; another group starts anew', async () => {
    const topic = await newTopic(one);
    await one.publish([record(topic, 'first')]);
    const [started, release] = [gate(), gate()];
    const subscription = await one.consume(topic, [topic], () => (started.open(), release.opened));
    await started.opened;
    let stopped = false;
    const stopping = subscription.stop().then(() => (stopped = true));
    await one.publish([record(topic, 'second')]);
    expect(stopped).toBe(false);
    release.open();
    await stopping;

    const [resumed, other] = [collector(), collector()];
    await Promise.all([two.consume(topic, [topic], resumed.handle), two.consume(unique(), [topic], other.handle)]);
    await until(() => resumed.values().includes('second') && other.values().includes('second'));
    expect([resumed.values(), other.values()]).toEqual([['second'], ['first', 'second']]);
  });

  test('shares partitions as members come and go, with no record lost, repeated or out of order', async () => {
    const topic = await newTopic(one, 4);
    const seen: number[][] = [[], [], [], []];
    const owners: string[] = [];
    const member = (name: string) => async (batch: Batch) => {
      await sleep(30);
      owners[batch.partition] = name;
      seen[batch.partition]!.push(...batch.records.map(({ value }) => Number(value.toString())));
    };
    let rounds = 0;
    const feedUntilOwnedBy = (expected: string) =>
      until(async () => {
        await one.publish(range(4).map((partition) => record(topic, rounds, partition)));
        rounds++;
        return owners.toSorted().join('') === expected;
      });
    const first = await one.consume(topic, [topic], member('a'));
    await feedUntilOwnedBy('aaaa');
    await two.consume(topic, [topic], member('b'));
    await feedUntilOwnedBy('aabb');
    await first.stop();
    await feedUntilOwnedBy('bbbb');
    await until(() => seen.every((numbers) => numbers.at(-1) === rounds - 1));
    expect(seen).toEqual(range(4).map(() => range(rounds)));
  });

  test('shows every follower all that is published from then on', async () => {
    const topic = await newTopic(one, 2);
    await one.publish([record(topic, 'before')]);
    const [here, there] = [collector(), collector()];
    await Promise.all([one.follow(topic, here.handle), two.follow(topic, there.handle)]);
    await one.publish([record(topic, 'a', 0), record(topic, 'b', 1)]);
    await until(() => here.values().length >= 2 && there.values().length >= 2);
    expect([...here.values().sort(), ...there.values().sort()]).toEqual(['a', 'b', 'a', 'b']);
  });

  test('reads from an offset, and gives nothing for one that is not there', async () => {
    const topic = await newTopic(one, 2);
    await one.publish(range(5).map((n) => record(topic, n, 1)));
    const [first] = await two.read(topic, 1, 3);
    expect([first?.offset, first?.value.toString()]).toEqual([3, '3']);
    const missing = [two.read(topic, 1, 5), two.read(topic, 1, 99), two.read(topic, 0, 0), two.read(unique(), 0, 0)];
    expect(await Promise.all(missing)).toEqual([[], [], [], []]);
  });

  test('tells the extent of a partition, and none of one that is not there', async () => {
    const topic = await newTopic(one, 2);
    await one.publish(range(3).map((n) => record(topic, n, 1)));
    const seen = collector();
    await two.consume(topic, [topic], seen.handle);
    await until(() => seen.batches.length > 0);
    const { incarnation } = seen.batches[0]!;
    expect(await Promise.all([...range(3).map((n) => two.extent(topic, n)), two.extent(unique(), 0)])).toEqual([
      { incarnation, start: 0, end: 0 },
      { incarnation, start: 0, end: 3 },
      undefined,
      undefined,
    ]);
  });

  test('tells what a running group has committed, and 0 where it has not', async () => {
    const topic = await newTopic(one, 2);
    await one.publish(range(3).map((n) => record(topic, n, 1)));
    expect(await two.committed(topic, topic, 1)).toBe(0);
    await one.consume(topic, [topic], collector().handle);
    await until(async () => (await two.committed(topic, topic, 1)) === 3);
    expect([await two.committed(topic, topic, 0), await two.committed(unique(), topic, 1)]).toEqual([0, 0]);
  });

  test('keeps each record its own headers, in small and large writes by turns', async () => {
    const topic = await newTopic(one);
    const shapes = (n: number) => [{ a: `${n}`, b: 'x' }, { a: `${n}` }, { b: `${n}`, ['__proto__']: `${n}` }, {}];
    const sent = range(604).map((n) => ({ ...record(topic, n), headers: shapes(n)[(n >> 1) % 4] as never }));
    for (const [from, to] of [
      [0, 2],
      [2, 302],
      [302, 304],
      [304, 604],
    ])
      await one.publish(sent.slice(from, to));
    const seen = collector();
    await two.consume(topic, [topic], seen.handle);
    await until(() => seen.records().length >= sent.length);
    expect(seen.records().map(({ headers }) => Object.entries(headers))).toEqual(
      sent.map(({ headers }) => Object.entries(headers)),
    );
  });

  test('reads a recreated topic from its start, under a new incarnation', async () => {
    const topic = await newTopic(one);
    const [seen, followed] = [collector(), collector()];
    await Promise.all([two.consume(topic, [topic], seen.handle), two.follow(topic, followed.handle)]);
    await one.publish([record(topic, 'old')]);
    await until(() => seen.values().length === 1 && followed.values().length === 1);
    await subject.deleteTopic(topic);
    await one.ensureTopics([{ name: topic, partitions: 1 }]);
    await one.publish(range(3).map((n) => record(topic, n)));
    for (const { values, batches } of [seen, followed]) {
      await until(() => values().includes('2'));
      expect(values()).toEqual(['old', '0', '1', '2']);
      const [before, ...after] = batches.map((batch) => batch.incarnation);
      expect(before).toMatch(/^[0-9a-f]{32}$/);
      expect(after).not.toContain(before);
    }
  });

  test('waits for a topic that does not exist yet', async () => {
    const [present, late] = [await newTopic(one), unique()];
    const seen = collector();
    await two.consume(late, [present, late], seen.handle);
    await one.publish([record(present, 'a')]);
    await until(() => seen.values().length === 1);
    await one.ensureTopics([{ name: late, partitions: 1 }]);
    await one.publish([record(late, 'b')]);
    await until(() => seen.values().includes('b'));
    expect(seen.values()).toEqual(['a', 'b']);
  });
}
