import type { BatchHandler, Subscription } from '../broker.js';
import { placeKey, type Cluster } from '../kafka/cluster.js';
import { Fetcher, type Start } from '../kafka/fetcher.js';
import { dueCommits } from '../kafka/incarnations.js';
import { errorType, isPassing } from '../kafka/link.js';
import type { TopicInfo } from '../kafka/metadata-request.js';
import { HEARTBEAT_MS, SESSION_MS } from '../kafka/timing.js';
import { backoffMs, Bell, retrying } from '../waiting.js';
import { GroupProtocol } from './group-protocol.js';

const GENERATION_OVER = new Set<unknown>(['REBALANCE_IN_PROGRESS', 'ILLEGAL_GENERATION', 'UNKNOWN_MEMBER_ID']);
const LAST_COMMIT_MS = 2000;

/** A member of a consumer group. Its heartbeats and commits run beside the handlers, not between them. */
export class GroupMember implements Subscription {
  readonly #protocol: GroupProtocol;
  readonly #bell = new Bell();
  readonly #running: Promise<void>;
  #joining = false;
  #stopped = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly group: string,
    private readonly topics: readonly TopicInfo[],
    private readonly handle: BatchHandler,
  ) {
    this.#protocol = new GroupProtocol(cluster, group);
    this.#running = this.#run();
  }

  stop(): Promise<void> {
    this.#stopped = true;
    if (this.#joining) this.#protocol.interrupt();
    this.#bell.ring();
    return this.#running;
  }

  async #run(): Promise<void> {
    for (let failures = 0; !this.#stopped;) {
      try {
        await this.#serveGeneration(await this.#join());
        failures = 0;
      } catch (err) {
        await this.#pauseAfter(err, failures++);
      }
    }
    await this.#protocol.leave().catch((err: unknown) => {
      this.cluster.log.debug({ err, group: this.group }, 'could not leave the group; the session will expire');
    });
  }

  async #pauseAfter(err: unknown, failures: number): Promise<void> {
    if (this.#stopped) return;
    const isRoutine = isPassing(err) || GENERATION_OVER.has(errorType(err));
    this.cluster.log[isRoutine ? 'debug' : 'warn']({ err, group: this.group }, 'cannot join the group yet');
    await this.#bell.wait(backoffMs(failures, isRoutine ? 500 : 3000));
  }

  async #join(): Promise<Start[]> {
    this.#joining = true;
    try {
      const places = await this.#protocol.join(this.topics.map(({ name }) => name));
      const offsets = await this.#protocol.committedOffsets(places);
      return this.topics.flatMap(({ name, incarnation }) =>
        places
          .filter(({ topic }) => topic === name)
          .map((place) => ({ ...place, incarnation, offset: offsets.get(placeKey(place)) })),
      );
    } finally {
      this.#joining = false;
    }
  }

  async #serveGeneration(starts: readonly Start[]): Promise<void> {
    const fetcher = new Fetcher(this.cluster, starts, this.handle);
    const committed = new Map<string, number>();
    const commit = async (): Promise<void> => {
      const due = await dueCommits(this.cluster, fetcher.feeds, committed);
      if (due.length > 0) await this.#protocol.commit(due);
      for (const position of due) committed.set(placeKey(position), position.offset);
    };

    let heardAt = performance.now();
    /** False once the partitions are, or may be, someone else's. */
    const beat = async (): Promise<boolean> => {
      try {
        await this.#protocol.heartbeat();
        heardAt = performance.now();
        await commit();
        return true;
      } catch (err) {
        if (GENERATION_OVER.has(errorType(err))) return false;
        this.cluster.log[isPassing(err) ? 'debug' : 'warn']({ err, group: this.group }, 'a heartbeat or commit failed');
        return performance.now() - heardAt < SESSION_MS;
      }
    };

    do await this.#bell.wait(this.#stopped ? 0 : HEARTBEAT_MS);
    while (!this.#stopped && (await beat()));

    // The group waits for a member that keeps beating, so no one else starts on a batch that is still in hand.
    const drained = fetcher.stop().then(() => true);
    void drained.then(this.#bell.ring);
    while (!(await Promise.race([drained, this.#bell.wait(HEARTBEAT_MS)]))) await beat();
    await retrying(LAST_COMMIT_MS, isPassing, commit).catch((err: unknown) => {
      this.cluster.log.warn({ err, group: this.group }, 'could not commit; the latest records will come again');
    });
  }
}
