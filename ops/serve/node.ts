import { createInputAgent } from '../../connectors/http/input-agent.js';
import { listen } from '../../connectors/http/listen.js';
import type { Logger } from '../../schemas/logger.js';
import type { Workspace } from '../../schemas/profile.js';
import { STAGES } from '../../topology/graph.js';
import { type Pipeline, openSinks } from '../../topology/pipeline.js';
import { type NodeState, createAdmin } from './admin.js';
import { untilGone } from './server-watch.js';
import type { KafkaClientName, ServeSettings } from './settings.js';
import { type NodeSettings, planOf, startShare } from './start-share.js';
import { Stopper } from './stopper.js';
import { Worker } from './workers.js';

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

/** Starts a node's database, workers, stages and ports. If that fails, nothing is left running. */
export async function startNode(workspace: Workspace, given: ServeSettings, log: Logger): Promise<RunningNode> {
  const { roles, nodeId } = given;
  const others = STAGES.some((stage) => roles.has(stage)) ? given.workers - 1 : 0;
  const plan = planOf(workspace, given, true);

  let state: NodeState = 'starting';
  const stopper = new Stopper(log);
  function stop(): Promise<void> {
    state = 'stopping';
    return stopper.stop();
  }

  try {
    const admin = await listen(
      createAdmin(() => state),
      given.host,
      given.adminPort,
      '--admin-port',
    );
    stopper.add(() => admin.close(0));

    const kafkaClient = given.kafkaClient ?? (given.kafkaBrokers ? await installedClient(log) : 'kafkajs');
    const database = await databaseOf(given, log, stopper);
    const settings: NodeSettings = { ...given, kafkaClient, databaseUrl: database.url };
    await openSinks(plan);

    const workers = Array.from(
      { length: others },
      (_, index) => new Worker(workspace.dir, { ...settings, nodeId: `${nodeId}-w${index + 2}` }, log),
    );
    const stopWorkers = async (): Promise<void> => {
      await Promise.all(workers.map((worker) => worker.stop()));
    };
    stopper.add(stopWorkers);
    const pipeline = await startShare(plan, settings, log, stopper);
    await Promise.all(workers.map((worker) => worker.ready));
    // They leave their groups while this process leaves its own.
    stopper.add(() => void stopWorkers());
    const url = roles.has('http') ? await takeCallers(workspace, pipeline, settings, log, stopper) : undefined;

    state = 'ready';
    const broker = given.kafkaBrokers ? kafkaClient : 'embedded';
    const summary = {
      node: nodeId,
      workspace: workspace.name,
      broker,
      workers: given.workers,
      roles: [...roles].join(','),
    };
    log.info({ url, adminUrl: admin.url, ...summary }, 'ready');
    return { url, adminUrl: admin.url, broken: database.broken, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function installedClient(log: Logger): Promise<KafkaClientName> {
  const { findRdkafka, loadRdkafka } = await import('../../topology/brokers/rdkafka/load.js');
  if (findRdkafka() === undefined) return 'kafkajs';
  try {
    loadRdkafka();
    return 'rdkafka';
  } catch (err) {
    log.warn({ err }, 'taking kafkajs');
    return 'kafkajs';
  }
}

async function databaseOf(
  { databaseUrl, dataDir }: ServeSettings,
  log: Logger,
  stopper: Stopper,
): Promise<{ url: string; broken: Promise<string> }> {
  // Another's database may come back at any time, but nobody else would start the embedded one.
  const never = new Promise<string>(() => undefined);
  if (databaseUrl !== undefined) return { url: databaseUrl, broken: never };
  const { startLocalPostgres } = await import('../local/postgres.js');
  const server = await startLocalPostgres(dataDir, log);
  const watch = new AbortController();
  stopper.add(() => {
    watch.abort();
    return server.stop();
  });
  const broken = untilGone(server.url, watch.signal).then((gone) =>
    gone ? 'the embedded PostgreSQL has ended' : never,
  );
  return { url: server.url, broken };
}

async function takeCallers(
  { profiles }: Workspace,
  { callers }: Pipeline,
  { host, port }: ServeSettings,
  log: Logger,
  stopper: Stopper,
): Promise<string> {
  const input = await listen(createInputAgent(profiles, callers, log), host, port, '--port');
  stopper.add(async () => {
    const expiry = setTimeout(() => callers.expireAll(), CALLER_GRACE_MS);
    await input.close(CALLER_GRACE_MS + SEND_GRACE_MS);
    clearTimeout(expiry);
  });
  return input.url;
}
