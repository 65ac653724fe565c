// The limit for a round trip: one record at a time through a chain of topics, on node-rdkafka alone, with no linger.
// It prints the milliseconds of each trip as JSON.
// usage: bare-hops BROKERS TRIPS TOPIC...
import { EventEmitter, once } from 'node:events';
import { loadRdkafka } from '../../topology/brokers/rdkafka/load.js';

interface Client extends EventEmitter {
  connect(): void;
}

interface FlowingClients {
  Producer: new (
    config: object,
    topicConfig: object,
  ) => Client & { produce(topic: string, partition: number, value: Buffer): void };
  KafkaConsumer: new (
    config: object,
    topicConfig: object,
  ) => Client & {
    assign(places: object[]): void;
    setDefaultConsumeLoopTimeoutDelay(ms: number): void;
    consume(): void;
  };
}

const ORDER_BYTES = 1_200;
const [brokers, trips, first, ...later] = process.argv.slice(2) as [string, string, string, ...string[]];
const { Producer, KafkaConsumer } = loadRdkafka() as unknown as FlowingClients;
const common = { 'bootstrap.servers': brokers, 'socket.nagle.disable': true };

async function connected<Kind extends Client>(client: Kind): Promise<Kind> {
  client.connect();
  await once(client, 'ready');
  return client;
}

const producer = await connected(new Producer({ ...common, 'linger.ms': 0 }, { acks: 'all' }));
const finish = new EventEmitter();
for (const [hop, topic] of [first, ...later].entries()) {
  const consumer = await connected(
    new KafkaConsumer({ ...common, 'group.id': topic, 'enable.auto.commit': false }, {}),
  );
  const next = later[hop];
  consumer.on('data', ({ value }: { value: Buffer }) =>
    next ? producer.produce(next, 0, value) : finish.emit('trip'),
  );
  consumer.assign([{ topic, partition: 0, offset: 0 }]);
  consumer.setDefaultConsumeLoopTimeoutDelay(0);
  consumer.consume();
}

const times: number[] = [];
while (times.length < Number(trips)) {
  const start = performance.now();
  producer.produce(first, 0, Buffer.alloc(ORDER_BYTES));
  await once(finish, 'trip');
  times.push(performance.now() - start);
}
process.stdout.write(JSON.stringify(times), () => process.exit(0));
