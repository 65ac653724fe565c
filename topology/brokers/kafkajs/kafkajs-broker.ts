import type { Broker } from '../broker.js';
import { Cluster } from '../kafka/cluster.js';
import { kafkaBroker } from '../kafka/kafka-broker.js';
import type { BrokerContext } from '../open.js';
import { GroupMember } from './group-member.js';
import { Producer } from './producer.js';

/** Kafka with nothing to compile. */
export async function openKafkajsBroker(addresses: readonly string[], context: BrokerContext): Promise<Broker> {
  const cluster = await Cluster.open(addresses, context);
  const producer = new Producer(cluster);
  return kafkaBroker(cluster, {
    name: 'kafkajs',
    write: (runs) => producer.write(runs),
    member: (group) => (topics, handle) => new GroupMember(cluster, group, topics, handle),
    close() {
      producer.close();
      return Promise.resolve();
    },
  });
}
