import pg from 'pg';
import { migrate } from '../../../connectors/sql/migrate.js';
import type { Logger } from '../../../schemas/logger.js';
import type { Broker } from '../broker.js';
import type { BrokerContext } from '../open.js';
import { PublishQueue } from '../publish-queue.js';
import { Subscriptions } from '../subscriptions.js';
import { pause } from '../waiting.js';
import { Coordinator } from './coordinator.js';
import { LogStore } from './log-store.js';
import { logTables } from './tables.js';

const WRITERS = 2;
const READERS = 2;
const EXPIRE_EVERY_MS = 60_000;

/** Topics as a log in PostgreSQL. */
export async function openEmbeddedBroker(pool: pg.Pool, url: string, { log }: BrokerContext): Promise<Broker> {
  await migrate(pool, logTables);
  // Connections of its own: handlers that hold all of the shared pool's while they publish would wait for ever.
  const writePool = standingPool(url, WRITERS + 1, log);
  const readPool = standingPool(url, READERS, log);
  const sender = crypto.randomUUID();
  const writer = new LogStore(writePool, sender);
  const reader = new LogStore(readPool, sender);
  const coordinator = new Coordinator(url, reader, log);
  const subscriptions = new Subscriptions();
  const queue = new PublishQueue(WRITERS, async (runs) => {
    for (const growth of await writer.append(runs)) coordinator.notice(growth);
  });
  const closing = new AbortController();
  const expiring = keepExpiring(reader, log, closing.signal);
  let closed: Promise<void> | undefined;

  async function close(): Promise<void> {
    closing.abort();
    await subscriptions.stopAll();
    await Promise.all([queue.close(), coordinator.close(), expiring]);
    await Promise.all([writePool.end(), readPool.end()]);
  }

  return {
    name: 'embedded',
    ensureTopics: (topics) => writer.ensureTopics(topics),
    publish: (records) => queue.publish(records),
    consume: async (group, topics, handle) => subscriptions.add(await coordinator.subscribe(group, topics, handle)),
    follow: async (topic, handle) => subscriptions.add(await coordinator.subscribe(undefined, [topic], handle)),
    read: (topic, partition, offset) => reader.read(topic, partition, offset),
    extent: (topic, partition) => reader.extent(topic, partition),
    committed: (group, topic, partition) => reader.committed(group, topic, partition),
    close: () => (closed ??= close()),
  };
}

/** Its connections stay open, so that the first record after a lull does not wait for one. */
function standingPool(url: string, max: number, log: Logger): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'creel',
    max,
    idleTimeoutMillis: 0,
    connectionTimeoutMillis: 15_000,
    keepAlive: true,
  });
  pool.on('error', (err) => log.debug({ err }, 'lost an idle connection to the log'));
  pool.on('connect', (client) => client.on('error', () => undefined));
  return pool;
}

async function keepExpiring(store: LogStore, log: Logger, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await pause(EXPIRE_EVERY_MS, signal);
    try {
      await store.expire(signal);
    } catch (err) {
      log.warn({ err }, 'cannot drop expired records from the log');
    }
  }
}
