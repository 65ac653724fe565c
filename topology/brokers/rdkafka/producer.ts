import { placeKey, type Cluster } from '../kafka/cluster.js';
import { isPassing } from '../kafka/link.js';
import { RETRY_MS } from '../kafka/timing.js';
import type { Run } from '../publish-queue.js';
import { retrying } from '../waiting.js';
import { BulkSession, PromptSession } from './producer-session.js';
import type { NativeError, Rdkafka } from './types.js';

/** Another try would fare no better. node-rdkafka's delivery reports have the error's text, but not its code. */
const REFUSAL = /size too large|larger than configured|invalid topic|authorization failed|failed to validate record/i;
const BULK_RECORDS = 64;

/** Small writes have a connection of their own, so a waiting caller's record never queues behind a backlog's. */
export class Producer {
  readonly #idleBulk: BulkSession[] = [];
  #prompt: PromptSession | undefined;

  constructor(
    private readonly rdkafka: Rdkafka,
    private readonly cluster: Cluster,
  ) {}

  /** The caller has a partition in one write at a time. */
  async write(runs: readonly Run[]): Promise<void> {
    const unwritten = new Set(runs);
    const topics = runs.map((run) => run.topic);
    const isBulk = runs.reduce((sum, run) => sum + run.records.length, 0) >= BULK_RECORDS;
    await retrying(RETRY_MS, isPassing, async (failures) => {
      await this.cluster.refresh(topics, failures > 0 ? 0 : Infinity);
      for (const run of unwritten) this.cluster.requireLeader(run);
      const topic = topics[0] as string;
      try {
        await (isBulk ? this.#writeBulk(unwritten, topic) : this.#writePromptly(unwritten, topic));
      } catch (failure) {
        const cause = failure as NativeError;
        const places = [...unwritten].map(placeKey).join(', ');
        const error = new Error(`cannot write to ${places}: ${cause.message}`, { cause });
        throw Object.assign(error, { retriable: !REFUSAL.test(cause.message) });
      }
    });
  }

  /** No write may be under way. */
  async close(): Promise<void> {
    const sessions = [...this.#idleBulk, ...(this.#prompt?.failed === false ? [this.#prompt] : [])];
    await Promise.all(sessions.map((session) => session.close()));
  }

  async #writeBulk(unwritten: Set<Run>, topic: string): Promise<void> {
    const session = this.#idleBulk.pop() ?? new BulkSession(this.rdkafka, this.cluster, topic);
    await session.write(unwritten);
    this.#idleBulk.push(session);
  }

  #writePromptly(unwritten: Set<Run>, topic: string): Promise<void> {
    if (!this.#prompt || this.#prompt.failed) this.#prompt = new PromptSession(this.rdkafka, this.cluster, topic);
    return this.#prompt.write(unwritten);
  }
}
