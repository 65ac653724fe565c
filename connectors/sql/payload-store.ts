import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Pool } from 'pg';
import { type Content, slices } from '../../schemas/content.js';
import { Spool } from '../file/spool.js';
import { type Migrations, migrate } from './migrate.js';
import { inTransaction } from './transaction.js';

const migrations: Migrations = {
  part: 'payloads',
  steps: [
    `create table creel.payload (
       reference text primary key,
       size bigint not null,
       stored_at timestamptz not null default now());
     create table creel.payload_chunk (
       reference text not null references creel.payload on delete cascade,
       position integer not null,
       bytes bytea not null,
       primary key (reference, position));
     alter table creel.payload_chunk alter bytes set storage external;
     -- Where records name a payload. They all lie before before_offset, once that is known.
     create table creel.payload_naming (
       reference text not null references creel.payload,
       cluster text not null,
       topic text not null,
       partition integer not null,
       named_at timestamptz not null default now(),
       before_offset bigint,
       primary key (reference, cluster, topic, partition));
     create index on creel.payload_naming (cluster, topic, partition)`,
  ],
};

const REFERENCE = /^[\da-f]{64}$/;

export interface TopicPlace {
  readonly topic: string;
  readonly partition: number;
}

/** A local copy of a stored payload. Close it after use. */
export class StoredContent implements Content {
  private readonly copy: Content;
  readonly size: number;

  constructor(
    readonly reference: string,
    private readonly spool: Spool,
  ) {
    this.copy = spool.content();
    this.size = this.copy.size;
  }

  slice(start: number, end: number): Buffer {
    return this.copy.slice(start, end);
  }

  chunks(): Iterable<Buffer> {
    return this.copy.chunks();
  }

  close(): void {
    this.spool.close();
  }
}

/** Keeps what is too big for a topic. A payload's reference is its SHA-256, so storing it again adds nothing. */
export class PayloadStore {
  private constructor(
    private readonly pool: Pool,
    private readonly cluster: string,
  ) {}

  /** `cluster` tells these topics from others of the same names, should one database serve several brokers. */
  static async open(pool: Pool, cluster: string): Promise<PayloadStore> {
    await migrate(pool, migrations);
    return new PayloadStore(pool, cluster);
  }

  async store(content: Content): Promise<string> {
    const reference = await digest(content);
    await inTransaction(this.pool, async (client) => {
      const { rows } = await client.query<{ created: boolean }>(
        `insert into creel.payload (reference, size) values ($1, $2)
         on conflict (reference) do update set stored_at = now() returning xmax = 0 as created`,
        [reference, content.size],
      );
      if (!rows[0]?.created) return;
      let position = 0;
      for (const chunk of slices(content)) {
        await client.query('insert into creel.payload_chunk values ($1, $2, $3)', [reference, position++, chunk]);
      }
      await client.query('update creel.payload set stored_at = clock_timestamp() where reference = $1', [reference]);
    });
    return reference;
  }

  /** To be called before a record that names the payload is published. A payload that is gone is passed over. */
  async noteNaming(reference: string, { topic, partition }: TopicPlace): Promise<void> {
    if (!REFERENCE.test(reference)) return;
    await this.pool.query(
      `insert into creel.payload_naming (reference, cluster, topic, partition)
       select reference, $2, $3, $4 from creel.payload where reference = $1 for key share
       on conflict (reference, cluster, topic, partition) do update set named_at = now(), before_offset = null`,
      [reference, this.cluster, topic, partition],
    );
  }

  async namingPlaces(): Promise<TopicPlace[]> {
    const query = 'select distinct topic, partition from creel.payload_naming where cluster = $1';
    return (await this.pool.query<TopicPlace>(query, [this.cluster])).rows;
  }

  /** By the database's clock, and as text, which keeps the microseconds. */
  async timeAgo(ms: number): Promise<string> {
    const query = "select (now() - $1 * interval '1 millisecond')::text as time";
    return (await this.pool.query<{ time: string }>(query, [ms])).rows[0]?.time ?? '-infinity';
  }

  /** Bounds the namings from before `settled` by the partition's end, and forgets those that lie before its start. */
  async release(
    { topic, partition }: TopicPlace,
    settled: string,
    extent: { start: number; end: number },
  ): Promise<void> {
    const here = 'cluster = $1 and topic = $2 and partition = $3';
    const place = [this.cluster, topic, partition];
    await this.pool.query(
      `update creel.payload_naming set before_offset = $4 where ${here} and before_offset is null and named_at < $5`,
      [...place, extent.end, settled],
    );
    await this.pool.query(`delete from creel.payload_naming where ${here} and before_offset <= $4`, [
      ...place,
      extent.start,
    ]);
  }

  /** A payload that was only just stored may be about to be named. */
  async dropUnnamed(olderThanMs: number): Promise<void> {
    await this.pool.query(
      `delete from creel.payload p where stored_at < $1
       and not exists (select from creel.payload_naming n where n.reference = p.reference)`,
      [await this.timeAgo(olderThanMs)],
    );
  }

  /** Undefined if there is no such payload. */
  async load(reference: string): Promise<StoredContent | undefined> {
    if (!REFERENCE.test(reference)) return undefined;
    const found = await this.pool.query<{ size: string }>('select size from creel.payload where reference = $1', [
      reference,
    ]);
    if (!found.rows[0]) return undefined;
    const size = Number(found.rows[0].size);
    const spool = new Spool();
    try {
      for (let position = 0; spool.size < size; position++) {
        const { rows } = await this.pool.query<{ bytes: Buffer }>(
          'select bytes from creel.payload_chunk where reference = $1 and position = $2',
          [reference, position],
        );
        if (!rows[0]) throw new Error(`payload ${reference} was removed while it was read`);
        spool.write(rows[0].bytes);
      }
      return new StoredContent(reference, spool);
    } catch (error) {
      spool.close();
      throw error;
    }
  }
}

async function digest(content: Content): Promise<string> {
  const hash = createHash('sha256');
  for (const chunk of content.chunks()) {
    hash.update(chunk);
    await setImmediate();
  }
  return hash.digest('hex');
}
