import { randomBytes } from 'node:crypto';
import type { Pool } from 'pg';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { exclusively } from '../../../connectors/sql/exclusively.js';
import { migrate } from '../../../connectors/sql/migrate.js';
import { PayloadStore } from '../../../connectors/sql/payload-store.js';
import { openPool } from '../../../connectors/sql/pool.js';
import { MemoryContent, bytesOf } from '../../../schemas/content.js';
import { silentLogger } from '../../../schemas/logger.js';
import { pause } from '../../../schemas/pause.js';
import { freshDatabase } from '../../support/services.js';
import { eventually } from '../../support/wait.js';

let pool: Pool;
beforeAll(async () => void (pool = await openPool(await freshDatabase(), silentLogger)));
afterAll(() => pool.end());

it('runs each migration once, also when nodes start together, and refuses tables from a later Creel', async () => {
  const steps = ['create table creel.sample (n integer)', 'insert into creel.sample values (1)'];
  await migrate(pool, { part: 'sample', steps: steps.slice(0, 1) });
  await Promise.all([1, 2, 3].map(() => migrate(pool, { part: 'sample', steps })));
  expect((await pool.query('select n from creel.sample')).rows).toEqual([{ n: 1 }]);
  await expect(migrate(pool, { part: 'sample', steps: [] })).rejects.toThrow('upgrade Creel');
});

it('stores a payload once, and gives it back whole', async () => {
  const payloads = await PayloadStore.open(pool, 'test');
  const bytes = randomBytes(5_500_000);
  const [reference, again] = await Promise.all([1, 2].map(() => payloads.store(new MemoryContent(bytes))));
  expect(again).toBe(reference);
  const loaded = (await payloads.load(reference))!;
  expect(bytesOf(loaded).equals(bytes)).toBe(true);
  loaded.close();
  expect([await payloads.load('0'.repeat(64)), await payloads.load("'\0")]).toEqual([undefined, undefined]);
});

it('gives an exclusive task to the next process when its holder loses the connection', async () => {
  const events: string[] = [];
  const stopping = new AbortController();
  const run = (name: string) =>
    exclusively(pool, 'task', stopping.signal, async (signal) => {
      events.push(`${name} starts`);
      await pause(600_000, signal);
      events.push(`${name} ends`);
    });
  const first = run('first');
  await eventually(() => expect(events).toEqual(['first starts']));
  const second = run('second');
  await pool.query(`select pg_terminate_backend(pid) from pg_locks where locktype = 'advisory'
    and database = (select oid from pg_database where datname = current_database())`);
  await first;
  await eventually(() => expect(events.toSorted()).toEqual(['first ends', 'first starts', 'second starts']));
  stopping.abort();
  await second;
});
