// The limit for a client: copies records from topic to topic and does nothing else, in one process for each core.
// usage: copy-hops CLIENT ADDRESS TOPIC...
import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { openPool } from '../../connectors/sql/pool.js';
import { silentLogger as log } from '../../schemas/logger.js';
import type { Broker } from '../../topology/brokers/broker.js';
import { openBroker } from '../../topology/brokers/open.js';

const [kind, address, ...topics] = process.argv.slice(2) as [Broker['name'], string, ...string[]];

if (process.send) process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
else
  for (let core = 1; core < Math.min(4, availableParallelism()); core++)
    fork(new URL(import.meta.url), process.argv.slice(2));

const settings =
  kind === 'embedded'
    ? { kind, url: address, pool: await openPool(address, log) }
    : { kind, brokers: address.split(',') };
const broker = await openBroker(settings, { nodeId: `copy-${process.pid}`, log });
for (const [hop, topic] of topics.slice(1).entries()) {
  await broker.consume(topic, topics.slice(hop, hop + 1), ({ partition, records }) =>
    broker.publish(records.map(({ key, value, headers }) => ({ topic, partition, key, value, headers }))),
  );
}
