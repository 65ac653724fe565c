import type { BatchHandler, Broker, Extent, StoredRecord, Subscription } from '../broker.js';
import { PublishQueue, type Run } from '../publish-queue.js';
import { Subscriptions } from '../subscriptions.js';
import { retrying } from '../waiting.js';
import type { Cluster, Place } from './cluster.js';
import { ensureTopics } from './ensure-topics.js';
import { requestFetch, type Position } from './fetch-request.js';
import { Fetcher } from './fetcher.js';
import { acrossIncarnations, type StartReading } from './incarnations.js';
import { errorType, isPassing, type Address, type Links } from './link.js';
import { decodeRecordBatches } from './record-batch.js';
import { RETRY_MS } from './timing.js';

const WRITES = 4;
const READ_BYTES = 64 << 10;

/** The part in which the two Kafka clients differ. */
export interface KafkaClient {
  readonly name: 'kafkajs' | 'rdkafka';
  write(runs: readonly Run[]): Promise<void>;
  member(group: string): StartReading;
  close(): Promise<void>;
}

export function kafkaBroker(cluster: Cluster, client: KafkaClient): Broker {
  const subscriptions = new Subscriptions();
  const queue = new PublishQueue(WRITES, (runs) => client.write(runs));
  const readLinks = cluster.newLinks();
  let closed: Promise<void> | undefined;

  async function close(): Promise<void> {
    await subscriptions.stopAll();
    await queue.close();
    await client.close();
    readLinks.close();
    cluster.close();
  }

  return {
    name: client.name,
    ensureTopics: (topics) => ensureTopics(cluster, topics),
    publish: (records) => queue.publish(records),
    consume: (group, topics, handle) =>
      Promise.resolve(subscriptions.add(acrossIncarnations(cluster, topics, handle, client.member(group)))),
    follow: async (topic, handle) => subscriptions.add(await follow(cluster, topic, handle)),
    read: (topic, partition, offset) => read(cluster, readLinks, { topic, partition, offset }),
    extent: (topic, partition) => extent(cluster, { topic, partition }),
    committed: (group, topic, partition) => committed(cluster, readLinks, group, { topic, partition }),
    close: () => (closed ??= close()),
  };
}

async function follow(cluster: Cluster, topic: string, handle: BatchHandler): Promise<Subscription> {
  const offsets = new Map<string, number>();
  await retrying(RETRY_MS, isPassing, async () => {
    await cluster.refresh([topic]);
    const info = cluster.topic(topic);
    for (const partition of info?.leaders.keys() ?? []) {
      offsets.set(`${info?.incarnation}/${partition}`, await cluster.offsetAt('end', { topic, partition }));
    }
  });
  return acrossIncarnations(cluster, [topic], handle, (topics, checkedHandle) => {
    const starts = topics.flatMap(({ incarnation, leaders }) =>
      leaders.map((_, partition) => {
        return { topic, partition, incarnation, offset: offsets.get(`${incarnation}/${partition}`) };
      }),
    );
    const fetcher = new Fetcher(cluster, starts, checkedHandle);
    return {
      async stop() {
        await fetcher.stop();
        for (const { source, handled } of fetcher.feeds) {
          if (handled !== undefined) offsets.set(`${source.incarnation}/${source.partition}`, handled);
        }
      },
    };
  });
}

function read(cluster: Cluster, links: Links, position: Position): Promise<StoredRecord[]> {
  return retrying(RETRY_MS, isPassing, async (failures) => {
    if (!(await hasPartition(cluster, position, failures > 0 ? 0 : Infinity))) return [];
    const link = links.to(cluster.requireLeader(position));
    const [fetched] = await requestFetch(link, [position], { waitMs: 0, partitionBytes: READ_BYTES });
    if (!fetched || (fetched.error && errorType(fetched.error) === 'OFFSET_OUT_OF_RANGE')) return [];
    if (fetched.error) throw fetched.error;
    const { records } = decodeRecordBatches(fetched.batches, position.offset, fetched.aborted);
    return records[0]?.offset === position.offset ? records : [];
  });
}

function extent(cluster: Cluster, place: Place): Promise<Extent | undefined> {
  return retrying(RETRY_MS, isPassing, async () => {
    if (!(await hasPartition(cluster, place, 0))) return undefined;
    const incarnation = cluster.topic(place.topic)?.incarnation ?? '';
    return { incarnation, start: await cluster.offsetAt('start', place), end: await cluster.offsetAt('end', place) };
  });
}

async function hasPartition(cluster: Cluster, { topic, partition }: Place, maxAgeMs: number): Promise<boolean> {
  await cluster.refresh([topic], maxAgeMs);
  const refusal = cluster.metadata.refused.get(topic);
  if (refusal) throw refusal;
  return partition < (cluster.topic(topic)?.leaders.length ?? 0);
}

function committed(cluster: Cluster, links: Links, groupId: string, { topic, partition }: Place): Promise<number> {
  return retrying(RETRY_MS, isPassing, async () => {
    const { coordinator } = await cluster
      .link()
      .call<{ coordinator: Address }>('GroupCoordinator', { groupId, coordinatorType: 0 });
    const { responses } = await links
      .to(coordinator)
      .call<{ responses: [{ partitions: [{ offset: string }] }] }>('OffsetFetch', {
        groupId,
        topics: [{ topic, partitions: [{ partition }] }],
      });
    return Math.max(0, Number(responses[0].partitions[0].offset));
  });
}
