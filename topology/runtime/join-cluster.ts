import type { Pool } from 'pg';
import { databaseId } from '../../connectors/sql/database-id.js';
import type { Broker } from '../brokers/broker.js';
import type { Graph } from '../graph.js';
import { HEADER, RECORD_VERSION } from '../records/headers.js';

/**
 * Records name payloads in the database, so all nodes must share one. The first record on the cluster topic
 * says which, also when two nodes write at once. It gives the cluster's id.
 */
export async function joinCluster(pool: Pool, broker: Broker, graph: Graph): Promise<string> {
  const topic = graph.cluster;
  const ours = await databaseId(pool);
  let [first] = await broker.read(topic, 0, 0);
  if (!first) {
    const headers = { [HEADER.version]: RECORD_VERSION };
    await broker.publish([{ topic, partition: 0, key: null, value: Buffer.from(ours), headers }]);
    [first] = await broker.read(topic, 0, 0);
  }
  if (first?.value.toString() === ours) return (await broker.extent(topic, 0))?.incarnation ?? '';
  throw new Error(
    `the topics ${graph.prefix}.* belong to a cluster with another database. Give this node that one with ` +
      `--database-url, or other topics with --topic-prefix. If that database is gone for good, delete the topic ${topic}.`,
  );
}
