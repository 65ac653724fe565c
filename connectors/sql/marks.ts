import type { Pool } from 'pg';
import { type Migrations, migrate } from './migrate.js';

const migrations: Migrations = { part: 'marks', steps: ['create table creel.mark (name text primary key)'] };

/** Whether something holds now, or did on any node of this database before. */
export async function wasEverTrue(pool: Pool, name: string, holdsNow: boolean): Promise<boolean> {
  await migrate(pool, migrations);
  if (holdsNow) await pool.query('insert into creel.mark values ($1) on conflict do nothing', [name]);
  return (await pool.query('select from creel.mark where name = $1', [name])).rowCount === 1;
}
