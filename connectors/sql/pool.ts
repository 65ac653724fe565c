import type { Pool } from 'pg';
import type { Logger } from '../../schemas/logger.js';

const CONNECT_TIMEOUT_MS = 30_000;

/** A pool that outlives its connections: a lost one fails its query, not the process. */
export async function openPool(url: string, log: Logger): Promise<Pool> {
  const { default: pg } = await import('pg');
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'creel',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
  });
  pool.on('error', (err) => log.warn({ err }, 'lost an idle database connection'));
  // pg listens only to idle clients. A busy one's error reaches its query as well.
  pool.on('connect', (client) => client.on('error', () => undefined));
  return pool;
}
