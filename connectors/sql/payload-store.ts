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
     alter table creel.payload_chunk alter bytes set storage external`,
  ],
};

const REFERENCE = /^[\da-f]{64}$/;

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
  private constructor(private readonly pool: Pool) {}

  static async open(pool: Pool): Promise<PayloadStore> {
    await migrate(pool, migrations);
    return new PayloadStore(pool);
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
    });
    return reference;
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
