import type { Pool } from 'pg';
import { pause } from '../../schemas/pause.js';

const RETRY_MS = 500;

/**
 * Runs a task once no other process on this database runs one of that name. The task's signal fires with the given
 * one, and when the lock's connection is lost.
 */
export async function exclusively(
  pool: Pool,
  name: string,
  signal: AbortSignal,
  task: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const client = await pool.connect();
  const held = new AbortController();
  const letGo = (): void => held.abort();
  client.on('error', letGo);
  signal.addEventListener('abort', letGo);
  try {
    // Without these, the server would keep a dead machine's lock for hours.
    await client.query('set tcp_keepalives_idle = 5; set tcp_keepalives_interval = 2; set tcp_keepalives_count = 3');
    while (!signal.aborted) {
      const { rows } = await client.query<{ locked: boolean }>(
        'select pg_try_advisory_lock(hashtextextended($1, 0)) as locked',
        [name],
      );
      if (rows[0]?.locked) {
        await task(held.signal);
        return;
      }
      await pause(RETRY_MS, signal);
    }
  } finally {
    signal.removeEventListener('abort', letGo);
    client.release(true);
  }
}
