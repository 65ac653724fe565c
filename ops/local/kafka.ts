import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, open, readFile, realpath, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { cacheDir } from '../../schemas/cache-dir.js';
import { commandLineOf } from './command-line.js';
import { freePort } from './free-port.js';
import { fetchJars } from './kafka/fetch-jars.js';
import { KAFKA_JARS, KAFKA_VERSION } from './kafka/jars.js';

export interface LocalKafka {
  brokers: string[];
  /** Settles when the broker has ended, for whatever reason. */
  ended: Promise<void>;
  stop(): Promise<void>;
}

const START_TIMEOUT_MS = 180_000;
const STOP_TIMEOUT_MS = 30_000;
const LOGGING = [
  'defaultLogLevel=warn',
  'showDateTime=true',
  'dateTimeFormat=HH:mm:ss.SSS',
  'log.kafka.server.KafkaRaftServer=info', // says when the broker has started
].map((setting) => `-Dorg.slf4j.simpleLogger.${setting}`);

const run = promisify(execFile);

/** Starts a one-node Apache Kafka on loopback, with its data and `kafka.log` in `dir`. Needs Java 17 or newer. */
export async function startLocalKafka({ dir, port }: { dir: string; port?: number }): Promise<LocalKafka> {
  const java = await findJava();
  if (port && (await freePort(port)) !== port) throw new Error(`Kafka cannot listen on port ${port}: it is taken.`);
  const jars = await fetchJars(KAFKA_JARS, join(cacheDir(), `kafka-${KAFKA_VERSION}`));
  const options = ['-XX:+UseSerialGC', ...LOGGING, '-cp', jars.join(delimiter)];

  await mkdir(dir, { recursive: true });
  // Kafka has a lock of its own, but a second broker writes to the metadata log before it looks at that.
  const marker = `-Dcreel.folder=${await realpath(dir)}`;
  const pidFile = join(dir, 'kafka.pid');
  const lastPid = Number(await readFile(pidFile, 'utf8').catch(() => 0));
  if (commandLineOf(lastPid).includes(`${marker} -`)) throw new Error(`Kafka runs in ${dir} already (pid ${lastPid}).`);

  const address = `127.0.0.1:${port || (await freePort())}`;
  await writeFile(join(dir, 'server.properties'), properties(address, `127.0.0.1:${await freePort()}`));
  if (!existsSync(join(dir, 'data', 'meta.properties'))) {
    const format = ['format', `--cluster-id=${randomBytes(16).toString('base64url')}`, '--config=server.properties'];
    await run(java, ['-XX:TieredStopAtLevel=1', ...options, 'kafka.tools.StorageTool', ...format], { cwd: dir });
  }

  const logFile = join(dir, 'kafka.log');
  const log = await open(logFile, 'w');
  const broker = spawn(java, [marker, '-Xmx768m', ...options, 'kafka.Kafka', 'server.properties'], {
    cwd: dir,
    stdio: ['ignore', log.fd, log.fd],
  });
  const ended = once(broker, 'exit').then(() => undefined);
  endWithThisProcess(broker);
  await writeFile(pidFile, String(broker.pid));
  await log.close();

  const stop = async (): Promise<void> => {
    broker.kill('SIGTERM');
    const impatience = setTimeout(() => broker.kill('SIGKILL'), STOP_TIMEOUT_MS);
    await ended;
    clearTimeout(impatience);
  };

  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!(await readFile(logFile, 'utf8')).includes('Kafka Server started')) {
    if (broker.exitCode !== null || broker.signalCode !== null || Date.now() > deadline) {
      await stop();
      throw new Error(`Kafka did not start. From ${logFile}:\n${withoutStacks(await readFile(logFile, 'utf8'))}`);
    }
    await sleep(100);
  }
  return { brokers: [address], ended, stop };
}

async function findJava(): Promise<string> {
  const { JAVA_HOME } = process.env;
  let found = 'none was found';
  for (const java of JAVA_HOME ? [join(JAVA_HOME, 'bin', 'java'), 'java'] : ['java']) {
    const { stderr } = await run(java, ['-version']).catch(() => ({ stderr: '' }));
    const version = /version "((\d+)[^"]*)"/.exec(stderr);
    if (Number(version?.[2]) >= 17) return java;
    if (version?.[1]) found = `found ${version[1]}`;
  }
  throw new Error(`Kafka needs Java 17 or newer, on the PATH or in JAVA_HOME: ${found}.`);
}

/** The watchdog's input closes however this process ends, `kill -9` included. Without a shell there is none. */
function endWithThisProcess(child: ChildProcess): void {
  const watchdog = spawn('sh', ['-c', 'read _; kill "$0"', String(child.pid)], { stdio: ['pipe', 'ignore', 'ignore'] });
  watchdog.on('error', () => undefined);
  child.once('exit', () => watchdog.kill('SIGKILL'));
}

function withoutStacks(log: string): string {
  const lines = log.split('\n').filter((line) => !/^\s+(at |\.\.\.)/.test(line));
  return lines.slice(-20).join('\n');
}

function properties(broker: string, controller: string): string {
  return `process.roles=broker,controller
node.id=1
controller.quorum.voters=1@${controller}
controller.listener.names=CONTROLLER
listeners=PLAINTEXT://${broker},CONTROLLER://${controller}
advertised.listeners=PLAINTEXT://${broker}
log.dirs=data
offsets.topic.replication.factor=1
offsets.topic.num.partitions=4
transaction.state.log.replication.factor=1
transaction.state.log.min.isr=1
share.coordinator.state.topic.replication.factor=1
share.coordinator.state.topic.min.isr=1
group.initial.rebalance.delay.ms=0
group.min.session.timeout.ms=1000
auto.create.topics.enable=false
`;
}
