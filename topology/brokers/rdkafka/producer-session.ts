import { setImmediate as nextTurn } from 'node:timers/promises';
import type { OutgoingRecord } from '../broker.js';
import { placeKey, type Cluster, type Place } from '../kafka/cluster.js';
import { RETRY_MS } from '../kafka/timing.js';
import type { Run } from '../publish-queue.js';
import { ownTurn, pause } from '../waiting.js';
import { clientConfig, connect, disconnect } from './client.js';
import { HeaderList } from './message.js';
import type { NativeError, NativeProducer, Rdkafka } from './types.js';

/** Kafka's default for a record batch. */
const BATCH_LIMIT = 1_048_576;
/** About 3 ms of work, after which the event loop gets a turn. */
const SLICE_RECORDS = 250;
const FLUSH_EVERY_MS = 3;

/** One native producer. It is given up after its first failure, since its sequence numbers are then in doubt. */
export abstract class Session {
  failed = false;
  protected readonly native: NativeProducer;
  readonly #connected: Promise<void>;
  readonly #headers = new HeaderList();
  #writes = 0;

  protected constructor(rdkafka: Rdkafka, cluster: Cluster, firstTopic: string, config: object) {
    this.native = new rdkafka.Producer(
      {
        ...clientConfig(cluster),
        'enable.idempotence': true,
        'enable.gapless.guarantee': true,
        'max.in.flight': 2,
        'message.max.bytes': BATCH_LIMIT,
        'batch.size': BATCH_LIMIT - 1024,
        'retry.backoff.ms': 50,
        dr_cb: (error: NativeError | null, place: Place) => this.report(place, error),
        ...config,
      },
      { acks: 'all', 'message.timeout.ms': RETRY_MS },
    );
    this.native.on('event.error', (err) => cluster.log.debug({ err }, 'the producer reports an error'));
    this.#connected = connect(this.native, firstTopic);
  }

  /** Takes the runs that are known to have arrived whole out of `unwritten`. */
  async write(unwritten: Set<Run>): Promise<void> {
    this.#writes++;
    try {
      await this.#connected;
      await this.deliver(unwritten);
    } catch (error) {
      this.failed = true;
      throw error;
    } finally {
      if (--this.#writes === 0 && this.failed) await this.close();
    }
  }

  close(): Promise<void> {
    return this.#connected.then(
      () => disconnect(this.native),
      () => undefined,
    );
  }

  protected produce({ topic, partition, key, value, headers }: OutgoingRecord): void {
    this.native.produce(topic, partition, value, key, undefined, undefined, this.#headers.of(headers));
  }

  protected abstract deliver(unwritten: Set<Run>): Promise<void>;
  protected abstract report(place: Place, error: NativeError | null): void;
}

/** For writes of a few records, any number at a time: each record leaves at once, and its delivery is reported. */
export class PromptSession extends Session {
  readonly #deliveries = new Map<string, (error: NativeError | null) => void>();
  #poller: NodeJS.Timeout | undefined;

  constructor(rdkafka: Rdkafka, cluster: Cluster, firstTopic: string) {
    super(rdkafka, cluster, firstTopic, { 'linger.ms': 0 });
  }

  protected async deliver(unwritten: Set<Run>): Promise<void> {
    const outcomes = [...unwritten].map((run) => this.#deliverRun(run).then(() => unwritten.delete(run)));
    // Delivery reports come only when asked for, so ask while some are due, and never when idle.
    this.#poller ??= setInterval(() => this.native.poll(), 1);
    const settled = await Promise.allSettled(outcomes);
    if (this.#deliveries.size === 0) {
      clearInterval(this.#poller);
      this.#poller = undefined;
    }
    for (const outcome of settled) if (outcome.status === 'rejected') throw outcome.reason;
  }

  protected report(place: Place, error: NativeError | null): void {
    this.#deliveries.get(placeKey(place))?.(error);
  }

  #deliverRun(run: Run): Promise<void> {
    return new Promise((resolve, reject) => {
      let left = run.records.length;
      let failure = null as NativeError | null;
      const settle = (error: NativeError | null): void => {
        failure ??= error;
        if (--left > 0) return;
        this.#deliveries.delete(placeKey(run));
        if (failure) reject(failure);
        else resolve();
      };
      this.#deliveries.set(placeKey(run), settle);
      for (const record of run.records) {
        try {
          if (failure) settle(failure);
          else this.produce(record);
        } catch (error) {
          settle(error as NativeError);
        }
      }
    });
  }
}

/**
 * For one large write at a time. A delivery report costs as much as producing the record, so only failures are
 * reported: the write has succeeded when the producer is empty and none was.
 */
export class BulkSession extends Session {
  #failure: NativeError | null = null;

  constructor(rdkafka: Rdkafka, cluster: Cluster, firstTopic: string) {
    // The flush cuts the linger short, so a run goes as one batch.
    super(rdkafka, cluster, firstTopic, { 'linger.ms': 200, 'delivery.report.only.error': true });
  }

  protected async deliver(unwritten: Set<Run>): Promise<void> {
    let produced = 0;
    for (const { records } of unwritten) {
      for (const record of records) {
        if (produced++ % SLICE_RECORDS === 0) await ownTurn();
        this.produce(record);
      }
    }
    while (!(await this.#isEmpty())) await pause(FLUSH_EVERY_MS);
    // The flush has signalled any report by now, but only a whole turn of the event loop is sure to deliver the first.
    await nextTurn();
    await nextTurn();
    if (this.#failure) throw this.#failure;
    unwritten.clear();
  }

  protected report(_place: Place, error: NativeError | null): void {
    this.#failure ??= error;
  }

  /** Hardly waits, since it does so on one of libuv's four threads. */
  #isEmpty(): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.native.flush(1, (error) => (error && !/timed out/i.test(error.message) ? reject(error) : resolve(!error)));
    });
  }
}
