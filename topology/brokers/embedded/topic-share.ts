import { randomInt } from 'node:crypto';
import type { Client } from 'pg';
import type { Logger } from '../../../schemas/logger.js';
import type { BatchHandler } from '../broker.js';
import type { Growth, LogStore } from './log-store.js';
import { PartitionReader } from './partition-reader.js';
import { CHANNEL } from './tables.js';

/** A lock's second key is a partition below this number, and a member from it on. */
export const FIRST_MEMBER = 1 << 20;

export interface TopicState {
  readonly id: number;
  readonly name: string;
  readonly incarnation: string;
  /** Each partition's end offset. */
  readonly ends: readonly number[];
}

/** One connection, and the partition locks it holds: PostgreSQL would grant it the same lock twice. */
export interface Session {
  readonly client: Client;
  readonly locks: Set<string>;
}

interface Holding {
  readonly reader: PartitionReader;
  committed?: number;
  state: 'reading' | 'finishing' | 'finished';
}

export interface ShareOptions {
  readonly store: LogStore;
  readonly log: Logger;
  readonly topic: string;
  /** Without one, it reads every partition from its present end and commits nothing. */
  readonly group: string | undefined;
  readonly handle: BatchHandler;
  /** Asks for another `reconcile` soon. */
  readonly wake: () => void;
}

/** The partitions of one topic that one subscriber reads. Its membership and each partition are advisory locks. */
export class TopicShare {
  groupId: number | undefined;
  readonly #member = randomInt(FIRST_MEMBER, 2 ** 31);
  readonly #held = new Map<number, Holding>();
  #topicId: number | undefined;
  #session: Session | undefined;
  #isFirstLook = true;
  #leaving = false;

  constructor(readonly options: ShareOptions) {}

  notice(growth: Growth): void {
    if (growth.topicId === this.#topicId) this.#held.get(growth.partition)?.reader.notice(growth);
  }

  /** Resolves when the running handlers are done. The next `reconcile` then commits and unlocks. */
  async leave(): Promise<void> {
    this.#leaving = true;
    await Promise.all([...this.#held.values()].map((holding) => this.#finish(holding)));
  }

  /** The locks went with the session, so others may already be reading these partitions. */
  sessionLost(): void {
    if (this.options.group !== undefined) for (const holding of this.#held.values()) void this.#finish(holding);
  }

  /** Offsets to store, each with the step that notes it as stored. Only a lock's holder may commit. */
  *dueCommits(session: Session): Generator<{ row: [number, number, number]; done: () => void }> {
    if (session !== this.#session || this.groupId === undefined) return;
    for (const [partition, holding] of this.#held) {
      const { handled } = holding.reader.feed;
      if (handled === undefined || handled === holding.committed) continue;
      yield { row: [this.groupId, partition, handled], done: () => void (holding.committed = handled) };
    }
  }

  /** Takes one step towards this member's fair share. It never waits for a handler. */
  async reconcile(session: Session, topic: TopicState | undefined, members: readonly number[]): Promise<void> {
    const isOutdated = topic?.id !== this.#topicId || (this.groupId !== undefined && session !== this.#session);
    if (this.#leaving || isOutdated) {
      await this.#release(session, () => true);
      if (this.#held.size > 0) return;
      await this.#quit(session);
      if (topic && !this.#leaving) await this.#join(session, topic);
    } else if (topic && this.groupId !== undefined) {
      const groupId = this.groupId;
      const isMine = (partition: number): boolean => members[(partition + groupId) % members.length] === this.#member;
      await this.#release(session, (partition) => !isMine(partition));
      for (const partition of topic.ends.keys()) {
        if (isMine(partition) && !this.#held.has(partition)) await this.#claim(session, topic, partition);
      }
    }
    this.#isFirstLook = false;
    topic?.ends.forEach((end, partition) => this.notice({ topicId: topic.id, partition, end }));
  }

  async #join(session: Session, topic: TopicState): Promise<void> {
    const { group } = this.options;
    if (group === undefined) {
      topic.ends.forEach((end, partition) => this.#read(topic, partition, this.#isFirstLook ? end : 0));
    } else {
      const { rows } = await session.client.query<{ id: number }>(
        `with joined as (
           insert into creel.log_group (name, topic_id) values ($1, $2)
           on conflict (topic_id, name) do update set name = excluded.name returning id)
         select id, pg_advisory_lock_shared(id, $3), pg_notify('${CHANNEL}', '') from joined`,
        [group, topic.id, this.#member],
      );
      this.groupId = rows[0]?.id;
    }
    this.#session = session;
    this.#topicId = topic.id;
  }

  async #quit(session: Session): Promise<void> {
    if (this.groupId !== undefined && session === this.#session) {
      const sql = `select pg_advisory_unlock_shared($1, $2), pg_notify('${CHANNEL}', '')`;
      await session.client.query(sql, [this.groupId, this.#member]);
    }
    this.groupId = this.#topicId = undefined;
  }

  async #claim({ client, locks }: Session, topic: TopicState, partition: number): Promise<void> {
    const key = [this.groupId, partition];
    if (locks.has(key.join())) return;
    const lock = await client.query<{ taken: boolean }>('select pg_try_advisory_lock($1, $2) as taken', key);
    if (!lock.rows[0]?.taken) return;
    locks.add(key.join());
    // A statement of its own, so that it sees the last owner's last commit.
    const { rows } = await client.query<{ next_offset: string }>(
      'select next_offset from creel.log_commit where group_id = $1 and partition = $2',
      key,
    );
    this.#read(topic, partition, Number(rows[0]?.next_offset ?? 0));
  }

  #read({ id, name, incarnation }: TopicState, partition: number, from: number): void {
    const { store, handle, log } = this.options;
    const reader = new PartitionReader(store, id, { topic: name, partition, incarnation }, from, handle, log);
    const holding: Holding = { reader, state: 'reading' };
    this.#held.set(partition, holding);
    if (this.#leaving) void this.#finish(holding);
  }

  async #release(session: Session, isUnwanted: (partition: number) => boolean): Promise<void> {
    for (const [partition, holding] of this.#held) {
      if (holding.state === 'reading' && isUnwanted(partition)) void this.#finish(holding);
      if (holding.state !== 'finished') continue;
      if (this.groupId !== undefined && session === this.#session) {
        await commit(session, [this]);
        const key = [this.groupId, partition];
        await session.client.query(`select pg_advisory_unlock($1, $2), pg_notify('${CHANNEL}', '')`, key);
        session.locks.delete(key.join());
      }
      this.#held.delete(partition);
    }
  }

  async #finish(holding: Holding): Promise<void> {
    if (holding.state === 'reading') holding.state = 'finishing';
    await holding.reader.stop();
    holding.state = 'finished';
    this.options.wake();
  }
}

/** Goes through the session that holds the locks, so a member that has lost them cannot commit. */
export async function commit(session: Session, shares: Iterable<TopicShare>): Promise<void> {
  const due = [...shares].flatMap((share) => [...share.dueCommits(session)]);
  if (due.length === 0) return;
  await session.client.query(
    `insert into creel.log_commit
     select * from unnest($1::integer[], $2::integer[], $3::bigint[]) due (group_id, partition, next_offset)
     where exists (select from creel.log_group where id = group_id)
     on conflict (group_id, partition) do update set next_offset = excluded.next_offset`,
    [0, 1, 2].map((column) => due.map(({ row }) => row[column])),
  );
  for (const { done } of due) done();
}
