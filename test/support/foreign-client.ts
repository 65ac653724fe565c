import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { Kafka, Partitioners, logLevel } from 'kafkajs';
import { kafkaBrokers } from './services.js';
import { eventually } from './wait.js';

// Somebody else's Kafka client: kcat where it is installed, as it is under CI, and else kafkajs with its defaults.
const hasKcat = spawnSync('kcat', ['-V']).status === 0;
const plainClient = () => new Kafka({ brokers: kafkaBrokers()!, logLevel: logLevel.NOTHING });

function kcat(args: string[], input?: Buffer) {
  const run = promisify(execFile)('kcat', ['-b', kafkaBrokers()!.join(','), ...args]);
  run.child.stdin!.end(input);
  return run;
}

/** Sends the bytes as one record, without key or headers. */
export async function foreignProduce(topic: string, value: Buffer) {
  if (hasKcat) {
    await kcat(['-P', '-t', topic, '-D', '\\x1e'], value);
    return;
  }
  const producer = plainClient().producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  await producer.send({ topic, messages: [{ value }] });
  await producer.disconnect();
}

/** The values of a topic that holds at least `count` one-line records. */
export async function foreignConsume(topic: string, count: number): Promise<string[]> {
  if (hasKcat) return (await kcat(['-C', '-t', topic, '-e', '-q'])).stdout.trimEnd().split('\n');
  const values: string[] = [];
  const consumer = plainClient().consumer({ groupId: `${topic}.foreign`, maxWaitTimeInMs: 100 });
  await consumer.subscribe({ topic, fromBeginning: true });
  await consumer.run({ eachMessage: async ({ message }) => void values.push(String(message.value)) });
  await eventually(() => {
    if (values.length < count) throw new Error(`read ${values.length} of ${count} records`);
  }).finally(() => consumer.disconnect());
  return values;
}
