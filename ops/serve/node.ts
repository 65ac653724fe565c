import type { Pool } from 'pg';
import { createInputAgent } from '../../connectors/http/input-agent.js';
import { listen } from '../../connectors/http/listen.js';
import { openPool } from '../../connectors/sql/pool.js';
import type { Logger } from '../../schemas/logger.js';
import type { Workspace } from '../../schemas/profile.js';
import { type BrokerSettings, openBroker } from '../../topology/brokers/open.js';
import { Graph } from '../../topology/graph.js';
import { startPipeline } from '../../topology/pipeline.js';
import { type NodeState, createAdmin } from './admin.js';
import { describeError } from './logger.js';
import { untilGone } from './server-watch.js';
import type { ServeSettings } from './settings.js';

export interface RunningNode {
  /** Undefined without the `http` role. */
  readonly url: string | undefined;
  readonly adminUrl: string;
  /** Resolves, with the reason, if the node can no longer work until it is started again. */
  readonly broken: Promise<string>;
  /** Answers the waiting callers, commits what is in hand, and stops all that the node started. */
  stop(): Promise<void>;
}

/** How long a stopping node waits for its callers' answers, and then for those to be sent. */
const CALLER_GRACE_MS = 10_000;
const SEND_GRACE_MS = 2_000;

type StopStep = () => Promise<void> | void;
type OnStop = (step: StopStep) => void;

/** Starts one Creel process's database, broker, stages and ports. If that fails, nothing is left running. */
export async function startNode(workspace: Workspace, settings: ServeSettings, log: Logger): Promise<RunningNode> {
  const { host, roles, nodeId, kafkaBrokers } = settings;
  const graph = new Graph(settings.topicPrefix);
  const plan = { workspace, graph, roles, topics: graph.topicsFor(workspace, settings.partitions) };

  let state: NodeState = 'starting';
  const stopSteps: StopStep[] = [];
  const onStop: OnStop = (step) => stopSteps.unshift(step);
  async function stop(): Promise<void> {
    state = 'stopping';
    for (const step of stopSteps.splice(0)) {
      try {
        await step();
      } catch (err) {
        log.warn({ err }, 'a part did not stop cleanly');
      }
    }
  }

  try {
    const admin = await listen(
      createAdmin(() => state),
      host,
      settings.adminPort,
      '--admin-port',
    );
    onStop(() => admin.close(0));

    const database = await openDatabase(settings, log, onStop);
    const brokerSettings: BrokerSettings = kafkaBrokers
      ? { kind: settings.kafkaClient, brokers: kafkaBrokers }
      : { kind: 'embedded', ...database };
    const broker = await openBroker(brokerSettings, { nodeId, log });
    onStop(() => broker.close());

    const pipeline = await startPipeline(plan, broker, database.pool, log);
    onStop(() => pipeline.stop());

    let url: string | undefined;
    if (roles.has('http')) {
      const input = await listen(
        createInputAgent(workspace.profiles, pipeline.callers, log),
        host,
        settings.port,
        '--port',
      );
      url = input.url;
      onStop(async () => {
        const expiry = setTimeout(() => pipeline.callers.expireAll(), CALLER_GRACE_MS);
        await input.close(CALLER_GRACE_MS + SEND_GRACE_MS);
        clearTimeout(expiry);
      });
    }

    const broken = new Promise<string>((resolve) => {
      // Another's database may come back at any time, but nobody else would start the embedded one.
      if (settings.databaseUrl !== undefined) return;
      const watch = new AbortController();
      onStop(() => watch.abort());
      void untilGone(database.url, watch.signal).then((gone) => {
        if (gone) resolve('the embedded PostgreSQL has ended');
      });
    });

    state = 'ready';
    const summary = { node: nodeId, workspace: workspace.name, broker: broker.name, roles: [...roles].join(',') };
    log.info({ url, adminUrl: admin.url, ...summary }, 'ready');
    return { url, adminUrl: admin.url, broken, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function openDatabase(
  settings: ServeSettings,
  log: Logger,
  onStop: OnStop,
): Promise<{ pool: Pool; url: string }> {
  let url = settings.databaseUrl;
  if (url === undefined) {
    const { startLocalPostgres } = await import('../local/postgres.js');
    const server = await startLocalPostgres(settings.dataDir, log);
    onStop(() => server.stop());
    url = server.url;
  }
  const pool = await openPool(url, log);
  onStop(() => pool.end());
  await pool.query('select').catch((cause: unknown) => {
    throw new Error(`cannot connect to PostgreSQL: ${describeError(cause)}`, { cause });
  });
  return { pool, url };
}
