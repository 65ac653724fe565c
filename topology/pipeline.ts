import type { Pool } from 'pg';
import { wasEverTrue } from '../connectors/sql/marks.js';
import { PayloadStore } from '../connectors/sql/payload-store.js';
import type { Logger } from '../schemas/logger.js';
import { pause } from '../schemas/pause.js';
import type { Workspace } from '../schemas/profile.js';
import type { Broker, Subscription, TopicSpec } from './brokers/broker.js';
import { consumersOf, fusionOf } from './consumers.js';
import type { Graph, Role } from './graph.js';
import { Callers } from './runtime/callers.js';
import type { Context } from './runtime/context.js';
import { type Consumer, Fusion } from './runtime/fusion.js';
import { joinCluster } from './runtime/join-cluster.js';
import { startPayloadCleanup } from './runtime/payload-cleanup.js';
import { startPollers } from './runtime/pollers.js';
import { runStage } from './runtime/run-stage.js';
import { Topics } from './runtime/topics.js';
import { Turns } from './runtime/turns.js';

export interface PipelinePlan {
  readonly workspace: Workspace;
  readonly graph: Graph;
  readonly topics: readonly TopicSpec[];
  readonly roles: ReadonlySet<Role>;
  /** A node's first process also has the callers, their lane and the folders. The others share the bulk lane only. */
  readonly isFirst: boolean;
}

export interface Pipeline {
  /** Gets replies only in the first process of a node with the `http` role. */
  readonly callers: Callers;
  /** Takes nothing new, and finishes and commits the batches in hand. */
  stop(): Promise<void>;
}

const RETRY_MS = 2_000;

/** Once for each node, before any of its processes delivers. */
export async function openSinks({ workspace, roles }: PipelinePlan): Promise<void> {
  if (roles.has('deliver')) for (const sink of workspace.profiles.flatMap(({ sinks }) => sinks)) await sink.open?.();
}

/** Creates the topics and starts this process's part of the graph. If it throws, closing the broker stops the rest. */
export async function startPipeline(plan: PipelinePlan, broker: Broker, pool: Pool, log: Logger): Promise<Pipeline> {
  const { workspace, graph, roles, isFirst } = plan;
  const topics = await Topics.open(broker, plan.topics, log);
  const payloads = await PayloadStore.open(pool, await joinCluster(pool, broker, graph));
  const profiles = new Map(workspace.profiles.map((profile) => [profile.name, profile]));
  const context: Context = { graph, broker, topics, payloads, profiles, turns: new Turns(), log };

  const idle = await idleGroups(plan, pool);
  const lanes = isFirst ? [graph.bulk, graph.live] : [graph.bulk];
  const consumers = consumersOf(workspace, context).filter(
    ({ stage, group }) => roles.has(stage.name) && lanes.includes(stage.lane) && !idle.has(group),
  );
  const fusion = fusionOf(workspace, consumers, roles, lanes);
  const running = await Promise.all(consumers.map((consumer) => startConsumer(consumer, fusion, context)));

  const callers = new Callers(context);
  if (isFirst) {
    const sources = [workspace.inbox, ...workspace.profiles.flatMap((profile) => profile.sources)];
    const pollers = sources.filter((source) => source?.kind === 'poller');
    if (roles.has('http')) running.push(await broker.follow(graph.replies, (batch) => callers.receive(batch)));
    if (roles.has('files') && pollers.length > 0) running.push(await startPollers(pollers, pool, context));
    running.push(startPayloadCleanup(payloads, broker, log));
  }

  return {
    callers,
    async stop() {
      await Promise.all(running.map((part) => part.stop()));
    },
  };
}

/** Reading a topic costs time, which is spared where no record on it can be meant for the stage. */
async function idleGroups({ workspace: { profiles }, graph }: PipelinePlan, pool: Pool): Promise<Set<string>> {
  const needs = new Map([
    [graph.bulk.group('preparse'), profiles.some(({ preparsers }) => preparsers.length > 0)],
    [graph.live.group('preparse'), profiles.some(({ preparsers }) => preparsers.length > 0)],
    [graph.bulk.group('deliver'), profiles.some(({ sinks }) => sinks.length > 0)],
  ]);
  const idle = new Set<string>();
  for (const [group, isNeeded] of needs) if (!(await wasEverTrue(pool, group, isNeeded))) idle.add(group);
  return idle;
}

async function startConsumer(consumer: Consumer, fusion: Fusion, context: Context): Promise<Subscription> {
  const { broker, log } = context;
  const subscribe = (): Promise<Subscription> =>
    broker.consume(consumer.group, consumer.topics, (batch) => runStage(consumer.stage, batch, fusion, context));
  if (fusion === Fusion.NONE) return subscribe();

  const stopping = new AbortController();
  async function subscribeWhenClear(): Promise<Subscription | undefined> {
    try {
      await fusion.untilClearAfter(consumer, broker, stopping.signal);
      return stopping.signal.aborted ? undefined : await subscribe();
    } catch (err) {
      log.warn({ err, group: consumer.group }, 'a stage could not start, and tries again');
      return (await pause(RETRY_MS, stopping.signal)) ? undefined : subscribeWhenClear();
    }
  }
  const subscription = subscribeWhenClear();
  return {
    async stop() {
      stopping.abort();
      await (await subscription)?.stop();
    },
  };
}
