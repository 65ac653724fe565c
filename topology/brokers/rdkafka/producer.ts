import { placeKey, type Cluster, type Place } from '../kafka/cluster.js';
import { isPassing } from '../kafka/link.js';
import { RETRY_MS } from '../kafka/timing.js';
import type { Run } from '../publish-queue.js';
import { retrying } from '../waiting.js';
import { clientConfig, connect, disconnect } from './client.js';
import type { NativeError, NativeProducer, Rdkafka } from './types.js';

/** Kafka's default for a record batch. */
const BATCH_LIMIT = 1_048_576;
/** Record too large, invalid topic, not authorised, invalid record: another try would fare no better. */
const REFUSALS = new Set([10, 17, 18, 29, 87]);

interface Delivery {
  left: number;
  failure: NativeError | undefined;
  settle(): void;
}

/** One native producer. It is given up after its first failure, since its sequence numbers are then in doubt. */
class Session {
  failed = false;
  readonly #native: NativeProducer;
  readonly #connected: Promise<void>;
  readonly #deliveries = new Map<string, Delivery>();
  #poller: NodeJS.Timeout | undefined;
  #writes = 0;

  constructor(rdkafka: Rdkafka, cluster: Cluster, firstTopic: string) {
    this.#native = new rdkafka.Producer(
      {
        ...clientConfig(cluster),
        'enable.idempotence': true,
        'enable.gapless.guarantee': true,
        // The publish queue has done the batching. With few requests under way, a long run still goes in big batches.
        'linger.ms': 0,
        'max.in.flight': 2,
        'message.max.bytes': BATCH_LIMIT,
        'batch.size': BATCH_LIMIT - 1024,
        'retry.backoff.ms': 50,
        dr_cb: (error: NativeError | null, place: Place) => this.#delivered(place, 1, error),
      },
      { acks: 'all', 'message.timeout.ms': RETRY_MS },
    );
    this.#native.on('event.error', (err) => cluster.log.debug({ err }, 'the producer reports an error'));
    this.#connected = connect(this.#native, firstTopic);
  }

  /** Takes the runs that arrive whole out of `unwritten`. */
  async write(unwritten: Set<Run>): Promise<void> {
    this.#writes++;
    try {
      await this.#connected;
      const outcomes = [...unwritten].map(async (run) => {
        await this.#produce(run);
        unwritten.delete(run);
      });
      // Delivery reports come only when asked for, so ask while some are due, and never when idle.
      this.#poller ??= setInterval(() => this.#native.poll(), 1);
      for (const outcome of await Promise.allSettled(outcomes)) if (outcome.status === 'rejected') throw outcome.reason;
    } catch (error) {
      this.failed = true;
      throw error;
    } finally {
      if (--this.#writes === 0) {
        clearInterval(this.#poller);
        this.#poller = undefined;
        if (this.failed) await this.close();
      }
    }
  }

  close(): Promise<void> {
    return this.#connected.then(
      () => disconnect(this.#native),
      () => undefined,
    );
  }

  #produce(run: Run): Promise<void> {
    const { topic, partition, records } = run;
    return new Promise((resolve, reject) => {
      const delivery: Delivery = {
        left: records.length,
        failure: undefined,
        settle: () => (delivery.failure ? reject(delivery.failure) : resolve()),
      };
      this.#deliveries.set(placeKey(run), delivery);
      let produced = 0;
      try {
        for (const { key, value, headers } of records) {
          const list: Record<string, string>[] = [];
          for (const name in headers) list.push({ [name]: headers[name] as string });
          this.#native.produce(topic, partition, value, key, undefined, undefined, list);
          produced++;
        }
      } catch (error) {
        this.#delivered(run, records.length - produced, error as NativeError);
      }
    });
  }

  #delivered(place: Place, count: number, error: NativeError | null): void {
    const delivery = this.#deliveries.get(placeKey(place));
    if (!delivery) return;
    if (error) delivery.failure ??= error;
    if ((delivery.left -= count) === 0) delivery.settle();
  }
}

export class Producer {
  #session: Session | undefined;

  constructor(
    private readonly rdkafka: Rdkafka,
    private readonly cluster: Cluster,
  ) {}

  /** The caller has a partition in one write at a time. */
  async write(runs: readonly Run[]): Promise<void> {
    const unwritten = new Set(runs);
    const topics = runs.map((run) => run.topic);
    await retrying(RETRY_MS, isPassing, async (failures) => {
      await this.cluster.refresh(topics, failures > 0 ? 0 : Infinity);
      for (const run of unwritten) this.cluster.requireLeader(run);
      if (!this.#session || this.#session.failed) {
        this.#session = new Session(this.rdkafka, this.cluster, topics[0] as string);
      }
      await this.#session.write(unwritten).catch((failure: unknown) => {
        const cause = failure as NativeError;
        const error = new Error(`cannot write to ${[...unwritten].map(placeKey).join(', ')}: ${cause.message}`, {
          cause,
        });
        throw Object.assign(error, { retriable: !REFUSALS.has(cause.code) });
      });
    });
  }

  async close(): Promise<void> {
    if (this.#session && !this.#session.failed) await this.#session.close();
  }
}
