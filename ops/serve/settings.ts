import { availableParallelism, hostname } from 'node:os';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { suggest } from '../../schemas/config-error.js';
import { ROLES, type Role } from '../../topology/graph.js';

const KAFKA_CLIENTS = ['kafkajs', 'rdkafka'] as const;
export type KafkaClientName = (typeof KAFKA_CLIENTS)[number];

export interface ServeSettings {
  readonly port: number;
  readonly adminPort: number;
  readonly host: string;
  readonly dataDir: string;
  readonly kafkaBrokers: readonly string[] | undefined;
  /** Undefined takes node-rdkafka where it is installed. */
  readonly kafkaClient: KafkaClientName | undefined;
  readonly databaseUrl: string | undefined;
  readonly topicPrefix: string;
  readonly partitions: number;
  readonly workers: number;
  readonly roles: ReadonlySet<Role>;
  readonly nodeId: string;
}

/** The settings as they are typed. */
export type ServeFlags = Record<keyof ServeSettings, string | number>;
type FlagName = keyof ServeFlags;

const HELP: Record<FlagName, [argument: string, help: string]> = {
  port: ['port', 'where documents are posted; 0 takes a free one (8080)'],
  adminPort: ['port', 'where /healthz and /readyz are; 0 takes a free one (8081)'],
  host: ['address', 'where both ports listen (127.0.0.1)'],
  dataDir: ['dir', 'where the embedded database lives (.creel in the workspace)'],
  kafkaBrokers: ['host:port,...', 'use Kafka for the topics, in place of the database'],
  kafkaClient: ['name', 'kafkajs or rdkafka (rdkafka where it is installed)'],
  databaseUrl: ['url', 'use this PostgreSQL, in place of the embedded one'],
  topicPrefix: ['prefix', 'starts the names of topics and groups (creel)'],
  partitions: ['count', 'for each topic that is created (4)'],
  workers: ['count', 'processes that work off the topics (one for each core, at most for each partition)'],
  roles: ['role,...', `what this process does, of ${ROLES.join(', ')} (all)`],
  nodeId: ['name', 'names this process in logs and to Kafka (host name and process id)'],
};

const SERVICE_FLAGS: readonly FlagName[] = ['dataDir', 'kafkaBrokers', 'kafkaClient', 'databaseUrl', 'topicPrefix'];

const flagOf = (name: FlagName): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
const twinOf = (name: FlagName): string => `CREEL_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;

function addFlags(command: Command, names: readonly FlagName[]): Command {
  for (const name of names) command.option(`${flagOf(name)} <${HELP[name][0]}>`, HELP[name][1]);
  return command;
}

export function addServeFlags(command: Command): Command {
  return addFlags(command, Object.keys(HELP) as FlagName[]);
}

/** The flags that say where the database and the topics are. */
export function addServiceFlags(command: Command): Command {
  return addFlags(command, SERVICE_FLAGS);
}

/** Each setting comes from its flag, else from its twin in the environment, else from its default. */
export function serveSettings(flags: Partial<ServeFlags>, workspaceDir: string): ServeSettings {
  function read<Value>(name: FlagName, parse: (text: string) => Value): Value | undefined {
    const text = String(flags[name] ?? process.env[twinOf(name)] ?? '').trim();
    try {
      return text === '' ? undefined : parse(text);
    } catch (cause) {
      throw new Error(`${flags[name] === undefined ? twinOf(name) : flagOf(name)}: ${(cause as Error).message}`, {
        cause,
      });
    }
  }

  const kafkaBrokers = read('kafkaBrokers', (text) => listOf(text).map(brokerAddress));
  if (!kafkaBrokers && flags.kafkaClient !== undefined) throw new Error('--kafka-client needs --kafka-brokers');
  const partitions = read('partitions', integer(1, 1024)) ?? 4;
  return {
    port: read('port', integer(0, 65_535)) ?? 8080,
    adminPort: read('adminPort', integer(0, 65_535)) ?? 8081,
    host: read('host', String) ?? '127.0.0.1',
    dataDir: resolve(read('dataDir', String) ?? join(workspaceDir, '.creel')),
    kafkaBrokers,
    kafkaClient: read('kafkaClient', oneOf('client', KAFKA_CLIENTS)),
    databaseUrl: read('databaseUrl', matching(/^postgres(ql)?:\/\//, 'postgres://user:password@host/database')),
    topicPrefix: read('topicPrefix', matching(/^[\w-][\w.-]{0,99}$/, 'letters, digits, ".", "_" and "-"')) ?? 'creel',
    partitions,
    workers: read('workers', integer(1, 256)) ?? Math.min(availableParallelism(), partitions),
    roles: new Set(read('roles', (text) => (text === 'all' ? ROLES : listOf(text).map(oneOf('role', ROLES)))) ?? ROLES),
    nodeId:
      read('nodeId', matching(/^[\w.-]{1,100}$/, 'letters, digits, ".", "_" and "-"')) ??
      `${hostname()}-${process.pid}`,
  };
}

function listOf(text: string): string[] {
  return text.split(/\s*,\s*/);
}

function brokerAddress(text: string): string {
  return matching(/^([\w.-]+|\[[\da-f:]+\]):\d{1,5}$/i, 'host:port, such as localhost:9092')(text);
}

function integer(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new Error(`expected a whole number from ${least} to ${most}, not "${text}"`);
  };
}

/** The text is not repeated in the message, since it may hold a password. */
function matching(pattern: RegExp, expected: string): (text: string) => string {
  return (text) => {
    if (pattern.test(text)) return text;
    throw new Error(`expected ${expected}`);
  };
}

function oneOf<Word extends string>(what: string, words: readonly Word[]): (text: string) => Word {
  return (text) => {
    const word = words.find((each) => each === text);
    if (word === undefined) throw new Error(`unknown ${what} "${text}": ${suggest(text, words) ?? ''}`);
    return word;
  };
}
