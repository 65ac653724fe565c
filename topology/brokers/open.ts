import type { Pool } from 'pg';
import type { Logger } from '../../schemas/logger.js';
import type { Broker } from './broker.js';

export type BrokerSettings =
  { kind: 'embedded'; pool: Pool; url: string } | { kind: 'kafkajs' | 'rdkafka'; brokers: readonly string[] };

export interface BrokerContext {
  readonly nodeId: string;
  readonly log: Logger;
}

/** Rejects if the broker cannot be reached. Once open, it outlives restarts of Kafka or the database. */
export async function openBroker(settings: BrokerSettings, context: BrokerContext): Promise<Broker> {
  switch (settings.kind) {
    case 'embedded':
      return (await import('./embedded/embedded-broker.js')).openEmbeddedBroker(settings.pool, settings.url, context);
    case 'kafkajs':
      return (await import('./kafkajs/kafkajs-broker.js')).openKafkajsBroker(settings.brokers, context);
    case 'rdkafka':
      return (await import('./rdkafka/rdkafka-broker.js')).openRdkafkaBroker(settings.brokers, context);
  }
}
