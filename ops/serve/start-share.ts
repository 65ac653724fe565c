import { openPool } from '../../connectors/sql/pool.js';
import type { Logger } from '../../schemas/logger.js';
import type { Workspace } from '../../schemas/profile.js';
import { type BrokerSettings, openBroker } from '../../topology/brokers/open.js';
import { Graph } from '../../topology/graph.js';
import { type Pipeline, type PipelinePlan, startPipeline } from '../../topology/pipeline.js';
import { keepHeapSmall } from './frugal-heap.js';
import { describeError } from './logger.js';
import type { KafkaClientName, ServeSettings } from './settings.js';
import type { Stopper } from './stopper.js';

/** The settings once the node has its database and has picked its Kafka client. */
export interface NodeSettings extends ServeSettings {
  readonly databaseUrl: string;
  readonly kafkaClient: KafkaClientName;
}

export function planOf(workspace: Workspace, settings: ServeSettings, isFirst: boolean): PipelinePlan {
  const graph = new Graph(settings.topicPrefix);
  return { workspace, graph, isFirst, roles: settings.roles, topics: graph.topicsFor(workspace, settings.partitions) };
}

/** Connects one process to the database and the broker, and starts its share of the pipeline. */
export async function startShare(
  plan: PipelinePlan,
  settings: NodeSettings,
  log: Logger,
  stopper: Stopper,
): Promise<Pipeline> {
  const { databaseUrl: url, kafkaBrokers: brokers, nodeId } = settings;
  const pool = await openPool(url, log);
  stopper.add(() => pool.end());
  await pool.query('select').catch((cause: unknown) => {
    throw new Error(`cannot connect to PostgreSQL: ${describeError(cause)}`, { cause });
  });

  const brokerSettings: BrokerSettings = brokers
    ? { kind: settings.kafkaClient, brokers }
    : { kind: 'embedded', pool, url };
  const broker = await openBroker(brokerSettings, { nodeId, log });
  stopper.add(() => broker.close());

  // On Kafka it cost a quarter to two thirds more CPU time, to save a fifth of the memory.
  if (broker.name === 'embedded') keepHeapSmall();
  const pipeline = await startPipeline(plan, broker, pool, log);
  stopper.add(() => pipeline.stop());
  return pipeline;
}
