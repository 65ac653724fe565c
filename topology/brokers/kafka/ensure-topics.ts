import type { TopicSpec } from '../broker.js';
import { retrying } from '../waiting.js';
import type { Cluster } from './cluster.js';
import { isPassing, passingError, type KafkaError } from './link.js';
import { RETRY_MS } from './timing.js';

const MAX_REPLICAS = 3;

/** Resolves once every partition's leader answers for it, so that the first publish does not have to retry. */
export function ensureTopics(cluster: Cluster, topics: readonly TopicSpec[]): Promise<Map<string, number>> {
  return retrying(RETRY_MS, isPassing, async () => {
    const names = topics.map((topic) => topic.name);
    await cluster.refresh(names);
    const missing = new Map(topics.filter(({ name }) => !cluster.topic(name)).map((topic) => [topic.name, topic]));
    if (missing.size > 0) {
      await create(cluster, [...missing.values()]);
      await cluster.refresh();
    }
    const counts = new Map(names.map((name) => [name, cluster.topic(name)?.leaders.length ?? 1]));
    const places = [...counts].flatMap(([topic, length]) =>
      Array.from({ length }, (_, partition) => ({ topic, partition })),
    );
    await Promise.all(places.map((place) => cluster.offsetAt('start', place)));
    return counts;
  });
}

async function create(cluster: Cluster, topics: readonly TopicSpec[]): Promise<void> {
  const { brokers, controller } = cluster.metadata;
  try {
    await cluster.link(controller).call('CreateTopics', {
      timeout: 10_000,
      validateOnly: false,
      topics: topics.map(({ name, partitions, retentionMs }) => ({
        topic: name,
        numPartitions: partitions,
        replicationFactor: Math.min(MAX_REPLICAS, brokers.length),
        configEntries:
          retentionMs === undefined
            ? []
            : [{ name: 'retention.ms', value: String(retentionMs === 'forever' ? -1 : retentionMs) }],
      })),
    });
  } catch (error) {
    const { errors } = error as { errors?: (KafkaError & { topic: string })[] };
    if (!errors) throw error;
    const failure = errors.find(({ type }) => type !== 'TOPIC_ALREADY_EXISTS');
    if (!failure) return;
    const message = `cannot create the topic ${failure.topic}: ${failure.message}`;
    const isPassingType = failure.type === 'NOT_CONTROLLER' || failure.type === 'REQUEST_TIMED_OUT';
    throw isPassingType ? passingError(message) : new Error(message);
  }
}
