// `npm run kafka`: a broker in the foreground, which keeps its data.
import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { startLocalKafka } from './kafka.js';
import { KAFKA_VERSION } from './kafka/jars.js';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('A port is a number up to 65535.');
  return Number(text);
}

const options = new Command('npm run kafka --')
  .description('Runs Apache Kafka on this machine until Ctrl-C.')
  .option('--port <number>', 'where it listens; 0 takes a free port', parsePort, 9092)
  .option('--dir <folder>', 'where its data and log are kept', '.creel/kafka')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse()
  .opts<{ port: number; dir: string }>();

try {
  const dir = resolve(options.dir);
  console.error(`Starting Apache Kafka ${KAFKA_VERSION}. The first start fetches it from Maven Central.`);
  const kafka = await startLocalKafka({ dir, port: options.port });
  const asked = new Promise<'asked'>((done) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => done('asked'));
  });
  const brokers = kafka.brokers.join(',');
  console.log(`
Kafka is listening on ${brokers}, with its data in ${dir}. In another terminal:

  CREEL_KAFKA_BROKERS=${brokers} npm start
  creel serve --kafka-brokers ${brokers}

Ctrl-C stops it.`);
  if ((await Promise.race([asked, kafka.ended])) !== 'asked') throw new Error(`Kafka ended. See ${dir}/kafka.log.`);
  await kafka.stop();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
