import type { Pool } from 'pg';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openPool } from '../../../connectors/sql/pool.js';
import { silentLogger as log } from '../../../schemas/logger.js';
import { LogStore } from '../../../topology/brokers/embedded/log-store.js';
import { openBroker } from '../../../topology/brokers/open.js';
import { freshDatabase } from '../../support/services.js';
import { brokerContract, collector, newTopic, range, record, until } from './contract.js';

let url: string;
let pool: Pool;
const open = () => openBroker({ kind: 'embedded', pool, url }, { nodeId: 'test', log });

beforeAll(async () => {
  url = await freshDatabase();
  pool = await openPool(url, log);
});
afterAll(() => pool.end());

describe('the embedded broker', () => {
  brokerContract({
    open,
    deleteTopic: async (name) => void (await pool.query('delete from creel.log_topic where name = $1', [name])),
  });
});

describe('the embedded log', () => {
  it('expires only what is old and committed by every group', async () => {
    const broker = await open();
    const retentions = { read: 0, unread: 0, kept: 'forever', young: undefined } as const;
    const names = Object.keys(retentions);
    await broker.ensureTopics(
      Object.entries(retentions).map(([name, retentionMs]) => ({ name, partitions: 1, retentionMs })),
    );
    await (await broker.consume('away', ['unread'], collector().handle)).stop();
    await broker.publish(names.map((name) => record(name, name)));
    const seen = collector();
    const subscription = await broker.consume('present', names, seen.handle);
    await until(() => seen.values().length === 4);
    await subscription.stop();

    await new LogStore(pool, 'test').expire();
    const left = await Promise.all(names.map((name) => broker.read(name, 0, 0)));
    expect(left.flat().map(({ value }) => value.toString())).toEqual(['unread', 'kept', 'young']);
    await broker.close();
  });

  it('stores each record once and delivers them all while its connections are cut', async () => {
    const broker = await open();
    const topic = await newTopic(broker);
    const seen = collector();
    await broker.consume(topic, [topic], seen.handle);
    const cut = `select pg_terminate_backend(pid) from pg_stat_activity
                 where datname = current_database() and pid <> pg_backend_pid() and backend_type = 'client backend'`;
    const cutter = await pool.connect();
    for (const n of range(40)) await Promise.all([broker.publish([record(topic, n)]), n % 8 || cutter.query(cut)]);
    cutter.release();
    await until(() => seen.values().includes('39'));
    expect([...new Set(seen.records().map(({ offset, value }) => `${offset}=${value.toString()}`))]).toEqual(
      range(40).map((n) => `${n}=${n}`),
    );
    await broker.close();
  });

  it('names a topic that is missing', async () => {
    const broker = await open();
    await expect(broker.publish([record('nowhere', 1)])).rejects.toThrow(/nowhere does not exist/);
    await broker.close();
  });
});
