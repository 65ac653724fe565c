import type { Pool } from 'pg';
import { type Migrations, migrate } from './migrate.js';

const migrations: Migrations = {
  part: 'identity',
  steps: ['create table creel.identity as select gen_random_uuid() as id'],
};

/** Tells this database from any other, by whatever address it is reached. */
export async function databaseId(pool: Pool): Promise<string> {
  await migrate(pool, migrations);
  const { rows } = await pool.query<{ id: string }>('select id from creel.identity');
  if (!rows[0]) throw new Error('the table creel.identity is empty');
  return rows[0].id;
}
