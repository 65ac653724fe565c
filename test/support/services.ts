import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

export type KafkaClient = 'kafkajs' | 'rdkafka';

export interface Services {
  databaseUrl: string;
  brokers: string[] | undefined;
  clients: KafkaClient[];
}

declare module 'vitest' {
  interface ProvidedContext {
    services?: Services;
  }
}

function services(): Services {
  const provided = inject('services');
  if (!provided) throw new Error('Kafka and PostgreSQL run only for the folders that vitest.config.ts lists.');
  return provided;
}

/** The broker is shared by all tests, so each takes a topic prefix of its own. */
export function kafkaBrokers(): string[] | undefined {
  return services().brokers;
}

/** The clients that can be tested here: none without a broker. */
export function kafkaClients(): KafkaClient[] {
  return services().clients;
}

/** The URL of a new, empty database, which lasts until the end of the run. */
export async function freshDatabase(): Promise<string> {
  const url = new URL(services().databaseUrl);
  const name = `test_${randomBytes(8).toString('hex')}`;
  const client = new pg.Client(url.href);
  await client.connect();
  try {
    await client.query(`create database ${name}`);
  } finally {
    await client.end();
  }
  url.pathname = name;
  return url.href;
}
