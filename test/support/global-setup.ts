import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { startLocalKafka } from '../../ops/local/kafka.js';
import { startLocalPostgres } from '../../ops/local/postgres.js';
import { hasRdkafka } from '../../ops/local/rdkafka.js';
import { silentLogger } from '../../schemas/logger.js';
import type { KafkaClient } from './services.js';

export default async function setup(project: TestProject) {
  const given = process.env.CREEL_KAFKA_BROKERS?.split(',').flatMap((broker) => broker.trim() || []);
  // Tests start `creel` with this environment, and the developer's own settings must not steer it.
  for (const name of Object.keys(process.env)) {
    if (name.startsWith('CREEL_') && !['CREEL_CACHE_DIR', 'CREEL_MAVEN_URL'].includes(name)) delete process.env[name];
  }

  const dir = await mkdtemp(join(tmpdir(), 'creel-services-'));
  const [postgres, kafka] = await Promise.allSettled([
    startLocalPostgres(dir, silentLogger),
    given?.length ? { brokers: given, stop: async () => {} } : startLocalKafka({ dir: join(dir, 'kafka') }),
  ]);
  const stop = async () => {
    await Promise.all([postgres, kafka].map((server) => server.status === 'fulfilled' && server.value.stop()));
    await rm(dir, { recursive: true, force: true });
  };

  const clients: KafkaClient[] = [];
  let gap: string | undefined;
  if (kafka.status === 'rejected') {
    gap = `NOTHING IS TESTED ON KAFKA. Set CREEL_KAFKA_BROKERS, or mend this:\n${kafka.reason.message}`;
  } else if (hasRdkafka()) {
    clients.push('kafkajs', 'rdkafka');
  } else {
    clients.push('kafkajs');
    gap = 'THE node-rdkafka CLIENT IS NOT TESTED. `npm run rdkafka` installs it.';
  }

  if (postgres.status === 'rejected' || (gap && isCi())) {
    await stop();
    throw postgres.status === 'rejected' ? postgres.reason : new Error(`${gap}\nUnder CI that is a failure.`);
  }

  const warn = () => gap && console.error(`\n${'!'.repeat(80)}\n${gap}\n${'!'.repeat(80)}\n`);
  warn();
  project.provide('services', {
    databaseUrl: postgres.value.url,
    brokers: kafka.status === 'fulfilled' ? kafka.value.brokers : undefined,
    clients,
  });
  return async () => {
    await stop();
    warn();
  };
}

function isCi() {
  return !['', '0', 'false'].includes(process.env.CI ?? '');
}
