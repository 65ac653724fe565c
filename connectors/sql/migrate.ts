import type { Pool } from 'pg';
import { inTransaction } from './transaction.js';

/** The tables of one part of Creel. Step n brings them to version n; a released step is never edited. */
export interface Migrations {
  readonly part: string;
  readonly steps: readonly string[];
}

/** Brings a part's tables, all in the schema `creel`, up to date. Nodes that start together take turns. */
export async function migrate(pool: Pool, { part, steps }: Migrations): Promise<void> {
  await inTransaction(pool, async (client) => {
    await client.query(`
      select pg_advisory_xact_lock(hashtextextended('creel.migrate', 0));
      create schema if not exists creel;
      create table if not exists creel.version (part text primary key, version integer not null)`);
    const stored = await client.query<{ version: number }>('select version from creel.version where part = $1', [part]);
    const version = stored.rows[0]?.version ?? 0;
    if (version > steps.length) {
      throw new Error(
        `the database holds "${part}" in version ${version}, and this Creel knows ${steps.length}: upgrade Creel`,
      );
    }
    for (const step of steps.slice(version)) await client.query(step);
    await client.query(
      'insert into creel.version values ($1, $2) on conflict (part) do update set version = excluded.version',
      [part, steps.length],
    );
  });
}
