import { randomBytes } from 'node:crypto';
import { Kafka, logLevel } from 'kafkajs';
import { expect, it, onTestFinished } from 'vitest';
import { PayloadStore } from '../../../connectors/sql/payload-store.js';
import { openPool } from '../../../connectors/sql/pool.js';
import { MemoryContent } from '../../../schemas/content.js';
import { silentLogger as log } from '../../../schemas/logger.js';
import { openBroker } from '../../../topology/brokers/open.js';
import type { Context } from '../../../topology/runtime/context.js';
import { Outbox } from '../../../topology/runtime/outbox.js';
import { cleanPayloads } from '../../../topology/runtime/payload-cleanup.js';
import { Topics } from '../../../topology/runtime/topics.js';
import { freshDatabase, kafkaBrokers, kafkaClients } from '../../support/services.js';

it.each(['embedded', ...kafkaClients().slice(0, 1)] as const)(
  'on %s, keeps a payload just as long as a record names it',
  async (kind) => {
    const url = await freshDatabase();
    const pool = await openPool(url, log);
    const broker = await openBroker(kind === 'embedded' ? { kind, pool, url } : { kind, brokers: kafkaBrokers()! }, {
      nodeId: 'test',
      log,
    });
    onTestFinished(() => broker.close().then(() => pool.end()));
    const [stage, dead] = ['stage', 'dead'].map((name) => `${randomBytes(5).toString('hex')}.${name}`);
    const topics = await Topics.open(
      broker,
      [stage, dead].map((name) => ({ name, partitions: 1 })),
      log,
    );
    const payloads = await PayloadStore.open(pool, 'ours');

    async function expire(topic: string, before: number) {
      if (kind === 'embedded') {
        const expired = 'end_offset <= $2 and topic_id = (select id from creel.log_topic where name = $1)';
        await pool.query(`delete from creel.log_batch where ${expired}`, [topic, before]);
        return;
      }
      const admin = new Kafka({ brokers: kafkaBrokers()!, logLevel: logLevel.NOTHING }).admin();
      await admin.fetchTopicOffsets(topic);
      await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: String(before) }] });
      await admin.disconnect();
    }
    async function keptAfterCleaning(store = payloads, settleMs = 0) {
      await cleanPayloads(store, broker, settleMs);
      return (await pool.query('select size::integer from creel.payload order by size')).rows.map(({ size }) => size);
    }

    const outbox = new Outbox({ topics, payloads } as unknown as Context);
    outbox.add(stage, null, Buffer.alloc(1_000_001), {});
    outbox.add(stage, null, Buffer.alloc(1_000_002), {});
    await outbox.flush();
    const [failed] = await broker.read(stage, 0, 1);
    outbox.add(dead, null, '', failed.headers);
    await outbox.flush();
    await payloads.store(new MemoryContent(Buffer.from('never published')));

    expect(await keptAfterCleaning(payloads, 60_000)).toEqual([15, 1_000_001, 1_000_002]);
    expect(await keptAfterCleaning()).toEqual([1_000_001, 1_000_002]);
    await expire(stage, 2);
    expect(await keptAfterCleaning(await PayloadStore.open(pool, 'another cluster'))).toEqual([1_000_001, 1_000_002]);
    expect(await keptAfterCleaning()).toEqual([1_000_002]);
    await expire(dead, 1);
    expect(await keptAfterCleaning()).toEqual([]);
    expect((await pool.query('select from creel.payload_chunk')).rowCount).toBe(0);
  },
);
