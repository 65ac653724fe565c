import { placeKey, type Cluster } from '../kafka/cluster.js';
import {
  createErrorFromCode,
  Decoder,
  Encoder,
  isPassing,
  type Address,
  type KafkaError,
  type Links,
} from '../kafka/link.js';
import { encodeRecordBatch } from '../kafka/record-batch.js';
import { RETRY_MS } from '../kafka/timing.js';
import type { Run } from '../publish-queue.js';
import { retrying } from '../waiting.js';

const ALL_REPLICAS = -1;
const REPLICATION_TIMEOUT_MS = 10_000;
const DUPLICATE_SEQUENCE = 46;
/** Out of order, stale epoch, unknown producer: the broker has forgotten this producer and wrote nothing. */
const FORGOTTEN = new Set([45, 47, 59]);

interface Identity {
  readonly producerId: bigint;
  readonly epoch: number;
  readonly sequences: Map<string, number>;
}

/** An idempotent producer: a retry sends the same bytes under the same sequence number, and Kafka keeps one copy. */
export class Producer {
  #identity: Promise<Identity> | undefined;
  /** Each write under way has its own connections, since a broker serves a connection's requests in turn. */
  readonly #idleLinks: Links[] = [];

  constructor(private readonly cluster: Cluster) {}

  /** The caller has a partition in one write at a time. */
  async write(runs: readonly Run[]): Promise<void> {
    const links = this.#idleLinks.pop() ?? this.cluster.newLinks();
    const unwritten = new Map<Run, Buffer | undefined>(runs.map((run) => [run, undefined]));
    const topics = runs.map((run) => run.topic);
    try {
      await retrying(RETRY_MS, isPassing, async (failures) => {
        await this.cluster.refresh(topics, failures > 0 ? 0 : Infinity);
        await this.#attempt(links, unwritten);
      });
    } catch (error) {
      // It is unknown which sequence numbers were used up, and using one again would drop new records as duplicates.
      this.#identity = undefined;
      throw error;
    } finally {
      this.#idleLinks.push(links);
    }
  }

  close(): void {
    for (const links of this.#idleLinks) links.close();
  }

  async #attempt(links: Links, unwritten: Map<Run, Buffer | undefined>): Promise<void> {
    const identity = await (this.#identity ??= this.#register());
    const byLeader = new Map<Address, Run[]>();
    for (const [run, batch] of unwritten) {
      const leader = this.cluster.requireLeader(run);
      if (!batch) unwritten.set(run, encodeNext(run, identity));
      if (!byLeader.get(leader)?.push(run)) byLeader.set(leader, [run]);
    }
    const results = await Promise.allSettled(
      [...byLeader].map(([leader, runs]) => this.#send(links, leader, runs, unwritten)),
    );
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  async #send(links: Links, leader: Address, runs: Run[], unwritten: Map<Run, Buffer | undefined>): Promise<void> {
    const topics = [...new Set(runs.map((run) => run.topic))];
    const request = new Encoder(runs.reduce((size, run) => size + run.bytes + 400, 0));
    request.writeString(null).writeInt16(ALL_REPLICAS).writeInt32(REPLICATION_TIMEOUT_MS).writeInt32(topics.length);
    for (const topic of topics) {
      const ofTopic = runs.filter((run) => run.topic === topic);
      request.writeString(topic).writeInt32(ofTopic.length);
      for (const run of ofTopic) request.writeInt32(run.partition).writeBytes(unwritten.get(run) as Buffer);
    }

    const input = new Decoder(await links.to(leader).exchange('Produce', 7, request));
    const codes = new Map<string, number>();
    input.readArray(() => {
      const topic = input.readString();
      input.readArray(() => {
        codes.set(placeKey({ topic, partition: input.readInt32() }), input.readInt16());
        input.forward(24); // base offset, append time, log start
      });
    });

    let failure: KafkaError | undefined;
    for (const run of runs) {
      const code = codes.get(placeKey(run)) ?? -1;
      if (code === 0 || code === DUPLICATE_SEQUENCE) {
        unwritten.delete(run);
        continue;
      }
      if (FORGOTTEN.has(code)) {
        this.#identity = undefined;
        unwritten.set(run, undefined);
      }
      const cause = createErrorFromCode(code);
      const error = new Error(`cannot write to ${placeKey(run)}: ${cause.message}`, { cause });
      failure = Object.assign(error, { retriable: FORGOTTEN.has(code) || isPassing(cause) });
    }
    if (failure) throw failure;
  }

  async #register(): Promise<Identity> {
    try {
      const answer = await this.cluster.link().call<{ producerId: string; producerEpoch: number }>('InitProducerId', {
        transactionalId: null,
        transactionTimeout: 0,
      });
      return { producerId: BigInt(answer.producerId), epoch: answer.producerEpoch, sequences: new Map() };
    } catch (error) {
      this.#identity = undefined;
      throw error;
    }
  }
}

function encodeNext(run: Run, { producerId, epoch, sequences }: Identity): Buffer {
  const first = sequences.get(placeKey(run)) ?? 0;
  sequences.set(placeKey(run), (first + run.records.length) % 2 ** 31);
  return encodeRecordBatch(run, { producerId, epoch, first });
}
