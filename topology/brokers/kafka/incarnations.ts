import type { BatchHandler, Subscription } from '../broker.js';
import type { PartitionFeed } from '../partition-feed.js';
import { Bell } from '../waiting.js';
import { placeKey, type Cluster } from './cluster.js';
import type { Position } from './fetch-request.js';
import type { TopicInfo } from './metadata-request.js';

/** Too short for a topic to be deleted, created and filled up to the same offset without a fetch failing. */
const TRUSTED_MS = 100;

/** Reads exactly these incarnations. It is stopped and replaced when one of them ends. */
export type StartReading = (topics: readonly TopicInfo[], handle: BatchHandler) => Subscription;

/**
 * Clients fetch and commit by a topic's name, and would carry an old topic's offsets over to a new one. So this
 * checks the id between fetch and handler, and starts over whenever a topic comes, goes or gains partitions.
 */
export function acrossIncarnations(
  cluster: Cluster,
  names: readonly string[],
  handle: BatchHandler,
  start: StartReading,
): Subscription {
  const bell = new Bell();
  const unwatch = cluster.watch(bell.ring);
  let stopped = false;

  async function run(): Promise<void> {
    let reading: Subscription | undefined;
    let shape: string | undefined;
    await cluster.refresh(names).catch(() => undefined);
    while (!stopped) {
      const topics = [...new Set(names)].flatMap((name) => cluster.topic(name) ?? []);
      const latest = topics.map(({ incarnation, leaders }) => `${incarnation}/${leaders.length}`).join();
      if (latest === shape) {
        await bell.wait(60_000);
      } else if (reading) {
        await reading.stop();
        reading = shape = undefined;
      } else {
        shape = latest;
        for (const topic of names.filter((name) => !cluster.topic(name))) {
          cluster.log.warn({ topic, err: cluster.metadata.refused.get(topic) }, 'waiting for a topic to appear');
        }
        if (topics.length > 0) reading = start(topics, checked(cluster, handle));
      }
    }
    await reading?.stop();
  }

  const running = run();
  return {
    stop() {
      stopped = true;
      unwatch();
      bell.ring();
      return running;
    },
  };
}

function checked(cluster: Cluster, handle: BatchHandler): BatchHandler {
  const expected = new Map<string, number>();
  return async (batch) => {
    const key = placeKey(batch);
    await cluster.refresh([], expected.get(key) === batch.records[0]?.offset ? TRUSTED_MS : 0);
    if (cluster.topic(batch.topic)?.incarnation !== batch.incarnation) {
      throw new Error(`the topic ${batch.topic} was deleted`);
    }
    expected.set(key, (batch.records.at(-1)?.offset ?? 0) + 1);
    await handle(batch);
  };
}

/** What the handlers have done since the last commit, leaving out topics that have been deleted since. */
export async function dueCommits(
  cluster: Cluster,
  feeds: Iterable<PartitionFeed>,
  committed: ReadonlyMap<string, number>,
): Promise<Position[]> {
  const due = [...feeds].flatMap(({ source, handled }) =>
    handled === undefined || handled === committed.get(placeKey(source)) ? [] : { ...source, offset: handled },
  );
  if (due.length > 0) await cluster.refresh();
  return due.filter(({ topic, incarnation }) => cluster.topic(topic)?.incarnation === incarnation);
}
