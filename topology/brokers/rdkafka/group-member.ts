import type { BatchHandler, StoredRecord, Subscription } from '../broker.js';
import { placeKey, type Cluster, type Place } from '../kafka/cluster.js';
import { dueCommits } from '../kafka/incarnations.js';
import type { TopicInfo } from '../kafka/metadata-request.js';
import { HEARTBEAT_MS, REBALANCE_MS, SESSION_MS } from '../kafka/timing.js';
import { BATCH_BYTES, BATCH_RECORDS, PartitionFeed } from '../partition-feed.js';
import { backoffMs, Bell, ownTurn } from '../waiting.js';
import { clientConfig, connect, disconnect } from './client.js';
import { Doorbell, DOORBELL_CONFIG } from './doorbell.js';
import { toRecord } from './message.js';
import type { NativeConsumer, NativeError, NativeMessage, Rdkafka } from './types.js';

const ASSIGN = -175;
const FATAL = -150;
/** Bad message, bad compression, not implemented. */
const UNREADABLE = new Set([-199, -198, -170]);

/** Turning this many messages into objects holds the event loop for about 3 ms. */
const POLL_RECORDS = 250;
const BACKLOG_RECORDS = 64;
const IDLE_POLL_MS = 250;
/** For this long after a change in the group, the next one is looked for more often. */
const SETTLING_MS = 1500;
const SETTLING_POLL_MS = 20;
/** The longest that a poll keeps one of libuv's threads waiting. */
const BLOCKING_POLL_MS = 10;
/** Pausing throws away what was prefetched, so a full partition may hold up the others for this long first. */
const PAUSE_AFTER_MS = 1000;

/** A member of a consumer group. One loop polls, rebalances and commits, so that none of these overtakes another. */
export class GroupMember implements Subscription {
  readonly #feeds = new Map<string, PartitionFeed>();
  readonly #paused = new Set<PartitionFeed>();
  readonly #committed = new Map<string, number>();
  readonly #rebalances: { isAssign: boolean; places: Place[] }[] = [];
  readonly #bell = new Bell();
  readonly #running: Promise<void>;
  #changedAt = 0;
  #fullSince: number | undefined;
  #disconnecting = false;
  #stopped = false;

  constructor(
    private readonly rdkafka: Rdkafka,
    private readonly cluster: Cluster,
    private readonly group: string,
    private readonly topics: readonly TopicInfo[],
    private readonly handle: BatchHandler,
  ) {
    this.#running = this.#run();
  }

  stop(): Promise<void> {
    this.#stopped = true;
    for (const feed of this.#feeds.values()) void feed.stop();
    this.#bell.ring();
    return this.#running;
  }

  async #run(): Promise<void> {
    const names = this.topics.map(({ name }) => name);
    for (let failures = 0; !this.#stopped; failures++) {
      const consumer = this.#createConsumer();
      const doorbell = new Doorbell(consumer, this.#bell.ring, this.#unsettle);
      try {
        await connect(consumer, names[0] as string);
        consumer.subscribe(names);
        await this.#pump(consumer, doorbell);
        await this.#leave(consumer, doorbell);
      } catch (err) {
        this.cluster.log.warn({ err, group: this.group }, 'the consumer failed and starts again');
        await this.#drop([...this.#feeds.values()]);
        await this.#bell.wait(backoffMs(failures, 3000));
      }
      this.#disconnecting = true;
      for (const { places } of this.#rebalances.splice(0)) this.#giveBack(consumer, places);
      await disconnect(consumer);
      this.#disconnecting = false;
    }
  }

  #createConsumer(): NativeConsumer {
    const consumer = new this.rdkafka.KafkaConsumer(
      {
        ...clientConfig(this.cluster),
        ...DOORBELL_CONFIG,
        'group.id': this.group,
        'partition.assignment.strategy': 'cooperative-sticky',
        'session.timeout.ms': SESSION_MS,
        'heartbeat.interval.ms': HEARTBEAT_MS,
        'max.poll.interval.ms': REBALANCE_MS,
        'enable.auto.commit': false,
        'enable.auto.offset.store': false,
        'isolation.level': 'read_committed',
        'fetch.wait.max.ms': 500,
        'fetch.error.backoff.ms': 100,
        'fetch.queue.backoff.ms': 15,
        'max.partition.fetch.bytes': BATCH_BYTES,
        'fetch.max.bytes': 2 * BATCH_BYTES,
        'queued.max.messages.kbytes': BATCH_BYTES / 1024,
        'queued.min.messages': 2 * BATCH_RECORDS,
        rebalance_cb: ({ code }: NativeError, places: Place[]) => {
          if (this.#disconnecting) {
            this.#giveBack(consumer, places);
            return;
          }
          this.#rebalances.push({ isAssign: code === ASSIGN, places });
          this.#bell.ring();
        },
        offset_commit_cb: (err?: NativeError) => {
          if (!err?.code) return;
          this.cluster.log.debug({ err, group: this.group }, 'a commit failed');
          this.#committed.clear();
        },
      },
      { 'auto.offset.reset': 'earliest' },
    );
    consumer.on('event.error', (err) => this.cluster.log.debug({ err, group: this.group }, 'the consumer reports'));
    return consumer;
  }

  async #pump(consumer: NativeConsumer, doorbell: Doorbell): Promise<void> {
    let committedAt = (this.#changedAt = performance.now());
    while (!this.#stopped) {
      await this.#rebalance(consumer);
      if (performance.now() - committedAt >= HEARTBEAT_MS) {
        await this.#commit(consumer);
        committedAt = performance.now();
      }
      if (this.#holdBack(consumer)) {
        await this.#bell.wait(IDLE_POLL_MS);
        continue;
      }
      const messages = await this.#take(consumer, doorbell);
      this.#distribute(messages);
      if (messages.length === POLL_RECORDS || doorbell.expected > 0) continue;
      await this.#bell.wait(performance.now() - this.#changedAt < SETTLING_MS ? SETTLING_POLL_MS : IDLE_POLL_MS);
    }
  }

  readonly #unsettle = (): void => {
    this.#changedAt = performance.now();
    this.#bell.ring();
  };

  /** A batch is announced just before it can be polled. The timeout starts anew with each message, so wait for one. */
  async #take(consumer: NativeConsumer, doorbell: Doorbell): Promise<NativeMessage[]> {
    if (doorbell.expected >= BACKLOG_RECORDS) await ownTurn();
    const expected = Math.max(0, doorbell.expected);
    let messages = expected === 1 ? [] : await this.#poll(consumer, POLL_RECORDS, 0);
    if (expected > 0 && messages.length === 0) {
      messages = await this.#poll(consumer, 1, BLOCKING_POLL_MS);
      if (messages.length === 0) this.#unsettle();
    }
    doorbell.polled(messages.length, expected);
    return messages;
  }

  /** All partitions share one queue. True while polling has to wait for a full one. */
  #holdBack(consumer: NativeConsumer): boolean {
    for (const feed of this.#paused) {
      if (!feed.hasRoom) continue;
      consumer.resume([feed.source]);
      this.#paused.delete(feed);
      this.#changedAt = performance.now();
    }
    const full = [...this.#feeds.values()].filter((feed) => !feed.hasRoom && !this.#paused.has(feed));
    if (full.length > 0) {
      if (performance.now() - (this.#fullSince ??= performance.now()) < PAUSE_AFTER_MS) return true;
      consumer.pause(full.map(({ source }) => source));
      for (const feed of full) this.#paused.add(feed);
    }
    this.#fullSince = undefined;
    return false;
  }

  #poll(consumer: NativeConsumer, count: number, timeoutMs: number): Promise<NativeMessage[]> {
    consumer.setDefaultConsumeTimeout(timeoutMs);
    return new Promise((resolve, reject) => {
      consumer.consume(count, (err, messages = []) => {
        if (err?.code === FATAL) {
          reject(err);
          return;
        }
        const fields = { err, group: this.group };
        if (err && UNREADABLE.has(err.code)) this.cluster.log.error(fields, 'cannot read a batch; its partition waits');
        else if (err) this.cluster.log.warn(fields, 'a poll failed');
        resolve(messages);
      });
    });
  }

  #distribute(messages: readonly NativeMessage[]): void {
    let records: StoredRecord[] = [];
    messages.forEach((message, index) => {
      records.push(toRecord(message));
      const following = messages[index + 1];
      if (following?.partition === message.partition && following.topic === message.topic) return;
      this.#feeds.get(placeKey(message))?.push(records, message.offset + 1);
      records = [];
    });
  }

  async #rebalance(consumer: NativeConsumer): Promise<void> {
    for (let change = this.#rebalances.shift(); change; change = this.#rebalances.shift()) {
      if (change.isAssign) {
        for (const { topic, partition } of change.places) {
          const { incarnation } = this.topics.find(({ name }) => name === topic) as TopicInfo;
          const feed = new PartitionFeed(
            { topic, partition, incarnation },
            this.handle,
            this.cluster.log,
            this.#bell.ring,
          );
          this.#feeds.set(placeKey(feed.source), feed);
        }
        consumer.incrementalAssign(change.places);
      } else {
        const revoked = change.places.flatMap((place) => this.#feeds.get(placeKey(place)) ?? []);
        await Promise.all(revoked.map((feed) => feed.stop()));
        // librdkafka holds the rebalance until this commit is answered, and refuses it if the partitions were lost.
        await this.#commit(consumer);
        consumer.resume(revoked.filter((feed) => this.#paused.has(feed)).map(({ source }) => source));
        await this.#drop(revoked);
        consumer.incrementalUnassign(change.places);
      }
      this.#changedAt = performance.now();
    }
  }

  async #drop(feeds: readonly PartitionFeed[]): Promise<void> {
    await Promise.all(feeds.map((feed) => feed.stop()));
    for (const feed of feeds) {
      this.#feeds.delete(placeKey(feed.source));
      this.#committed.delete(placeKey(feed.source));
      this.#paused.delete(feed);
    }
  }

  async #commit(consumer: NativeConsumer): Promise<void> {
    try {
      const due = await dueCommits(this.cluster, this.#feeds.values(), this.#committed);
      if (due.length > 0) consumer.commit(due);
      for (const position of due) this.#committed.set(placeKey(position), position.offset);
    } catch (err) {
      this.cluster.log.debug({ err, group: this.group }, 'a commit failed');
    }
  }

  /** A consumer that is disconnected before its last commit is answered never leaves, and its session has to expire. */
  async #leave(consumer: NativeConsumer, doorbell: Doorbell): Promise<void> {
    await Promise.all([...this.#feeds.values()].map((feed) => feed.stop()));
    await this.#commit(consumer);
    const { departures } = doorbell;
    consumer.unsubscribe();
    const deadline = performance.now() + SESSION_MS / 2;
    do {
      await this.#poll(consumer, 1, BLOCKING_POLL_MS);
      await this.#rebalance(consumer);
    } while (doorbell.departures === departures && performance.now() < deadline);
    await this.#drop([...this.#feeds.values()]);
  }

  /** A closing consumer waits for an answer to every rebalance, and any other call on it would deadlock. */
  #giveBack(consumer: NativeConsumer, places: readonly Place[]): void {
    try {
      consumer.incrementalUnassign(places);
    } catch (err) {
      this.cluster.log.debug({ err, group: this.group }, 'could not give partitions back');
    }
  }
}
