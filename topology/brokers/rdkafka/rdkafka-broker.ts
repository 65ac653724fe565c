import type { Broker } from '../broker.js';
import { Cluster } from '../kafka/cluster.js';
import { kafkaBroker } from '../kafka/kafka-broker.js';
import { Producer as KafkajsProducer } from '../kafkajs/producer.js';
import type { BrokerContext } from '../open.js';
import type { Run } from '../publish-queue.js';
import { GroupMember } from './group-member.js';
import { loadRdkafka } from './load.js';
import { Producer } from './producer.js';

/** Kafka through librdkafka, which produces and runs the consumer groups. */
export async function openRdkafkaBroker(addresses: readonly string[], context: BrokerContext): Promise<Broker> {
  const rdkafka = loadRdkafka();
  const cluster = await Cluster.open(addresses, context);
  const producer = new Producer(rdkafka, cluster);
  const exactProducer = new KafkajsProducer(cluster);
  return kafkaBroker(cluster, {
    name: 'rdkafka',
    // node-rdkafka cuts a header off at its first NUL.
    write: (runs) => (runs.some(hasNulInHeader) ? exactProducer : producer).write(runs),
    member: (group) => (topics, handle) => new GroupMember(rdkafka, cluster, group, topics, handle),
    async close() {
      exactProducer.close();
      await producer.close();
    },
  });
}

function hasNulInHeader({ records }: Run): boolean {
  for (const { headers } of records) {
    for (const name in headers) if (name.includes('\0') || headers[name]?.includes('\0')) return true;
  }
  return false;
}
