import pg from 'pg';
import type { Logger } from '../../../schemas/logger.js';
import type { BatchHandler, Subscription } from '../broker.js';
import { Bell } from '../waiting.js';
import { parseGrowth, type Growth, type LogStore } from './log-store.js';
import { CHANNEL } from './tables.js';
import { commit, FIRST_MEMBER, TopicShare, type Session, type TopicState } from './topic-share.js';

/** How often offsets are committed, and how soon a killed member or a missed notification is noticed. */
const POLL_MS = 500;
const TIMEOUT_MS = 15_000;

/** Runs all of a process's subscriptions over one connection, which holds their locks and hears of others' writes. */
export class Coordinator {
  readonly #shares = new Set<TopicShare>();
  readonly #bell = new Bell();
  readonly #running: Promise<void>;
  #afterRound: ((succeeded: boolean) => void)[] = [];
  #session: Session | undefined;
  #closed = false;

  constructor(
    private readonly url: string,
    private readonly store: LogStore,
    private readonly log: Logger,
  ) {
    this.#running = this.#run();
  }

  async subscribe(group: string | undefined, topics: readonly string[], handle: BatchHandler): Promise<Subscription> {
    const { store, log } = this;
    const wake = this.#bell.ring;
    const shares = [...new Set(topics)].map((topic) => new TopicShare({ store, log, topic, group, handle, wake }));
    for (const share of shares) this.#shares.add(share);
    const stop = async (): Promise<void> => {
      await Promise.all(shares.map((share) => share.leave()));
      await this.#nextRound();
      for (const share of shares) this.#shares.delete(share);
    };
    // A group's member can join later, but a follower has to know now where the topic ends.
    if (!(await this.#nextRound()) && group === undefined && !(await this.#nextRound())) {
      await stop();
      throw new Error(`cannot follow the topic ${topics.join()}: the database does not answer`);
    }
    return { stop };
  }

  notice(growth: Growth): void {
    for (const share of this.#shares) share.notice(growth);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#bell.ring();
    await this.#running;
    await this.#endSession();
  }

  #nextRound(): Promise<boolean> {
    if (this.#closed) return Promise.resolve(false);
    this.#bell.ring();
    return new Promise((resolve) => this.#afterRound.push(resolve));
  }

  async #run(): Promise<void> {
    let healthy = true;
    while (!this.#closed || this.#afterRound.length > 0) {
      await this.#bell.wait(POLL_MS);
      const waiting = this.#afterRound;
      this.#afterRound = [];
      try {
        if (this.#shares.size > 0) await this.#round((this.#session ??= await this.#connect()));
        if (!healthy) this.log.info({}, 'the log is readable again');
        healthy = true;
      } catch (err) {
        if (healthy) this.log.warn({ err }, 'lost the database; consumers resume when it is back');
        healthy = false;
        await this.#endSession();
      }
      for (const resolve of waiting) resolve(healthy);
    }
  }

  async #round(session: Session): Promise<void> {
    const shares = [...this.#shares];
    await commit(session, shares);
    const topics = await session.client.query<TopicState>({
      name: 'creel-log-topics',
      text: `select id, name, replace(incarnation::text, '-', '') as incarnation,
               (select json_agg(end_offset order by partition) from creel.log_partition where topic_id = id) as ends
             from creel.log_topic where name = any($1)`,
      values: [shares.map((share) => share.options.topic)],
    });
    const groups = await session.client.query<{ id: number; members: number[] }>({
      name: 'creel-log-members',
      text: `select classid as id, json_agg(objid::bigint order by objid) as members from pg_locks
             where locktype = 'advisory' and objsubid = 2 and objid >= ${FIRST_MEMBER}
               and database = (select oid from pg_database where datname = current_database()) group by classid`,
    });
    for (const share of shares) {
      const topic = topics.rows.find(({ name }) => name === share.options.topic);
      await share.reconcile(session, topic, groups.rows.find(({ id }) => id === share.groupId)?.members ?? []);
    }
  }

  async #connect(): Promise<Session> {
    const client = new pg.Client({
      connectionString: this.url,
      application_name: 'creel',
      connectionTimeoutMillis: TIMEOUT_MS,
      query_timeout: TIMEOUT_MS,
      keepAlive: true,
    });
    client.on('error', this.#bell.ring);
    client.on('notification', ({ payload }) => {
      if (!payload) {
        this.#bell.ring();
        return;
      }
      const [sender, ...grown] = payload.split(' ');
      if (sender !== this.store.sender) for (const text of grown) this.notice(parseGrowth(text));
    });
    try {
      await client.connect();
      // Keepalives free the locks of a machine that vanished. An offset lost in a crash only repeats records.
      await client.query(`set tcp_keepalives_idle = 3; set tcp_keepalives_interval = 1; set tcp_keepalives_count = 3;
        set synchronous_commit = off; listen ${CHANNEL}`);
    } catch (error) {
      await client.end();
      throw error;
    }
    return { client, locks: new Set() };
  }

  async #endSession(): Promise<void> {
    const session = this.#session;
    if (!session) return;
    this.#session = undefined;
    for (const share of this.#shares) share.sessionLost();
    await session.client.end();
  }
}
