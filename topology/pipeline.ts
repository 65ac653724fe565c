import type { Pool } from 'pg';
import { wasEverTrue } from '../connectors/sql/marks.js';
import { PayloadStore } from '../connectors/sql/payload-store.js';
import type { Logger } from '../schemas/logger.js';
import type { Workspace } from '../schemas/profile.js';
import type { Broker, Subscription, TopicSpec } from './brokers/broker.js';
import type { Graph, Role } from './graph.js';
import { Callers } from './runtime/callers.js';
import type { Context } from './runtime/context.js';
import { joinCluster } from './runtime/join-cluster.js';
import { startPayloadCleanup } from './runtime/payload-cleanup.js';
import { startPollers } from './runtime/pollers.js';
import { runStage } from './runtime/run-stage.js';
import type { Stage } from './runtime/stage.js';
import { Topics } from './runtime/topics.js';
import { deliverStage } from './stages/deliver.js';
import { inspectStage, topicSourceStage } from './stages/inspect.js';
import { mapStage } from './stages/map.js';
import { parseStage } from './stages/parse.js';
import { preparseStage } from './stages/preparse.js';
import { renderStage } from './stages/render.js';

export interface PipelinePlan {
  readonly workspace: Workspace;
  readonly graph: Graph;
  readonly topics: readonly TopicSpec[];
  readonly roles: ReadonlySet<Role>;
}

export interface Pipeline {
  /** Gets replies only on a node with the `http` role. */
  readonly callers: Callers;
  /** Takes nothing new, and finishes and commits the batches in hand. */
  stop(): Promise<void>;
}

interface Consumer {
  readonly stage: Stage;
  readonly group: string;
  readonly topics: readonly string[];
}

/** Creates the topics and starts this process's part of the graph. If it throws, closing the broker stops the rest. */
export async function startPipeline(plan: PipelinePlan, broker: Broker, pool: Pool, log: Logger): Promise<Pipeline> {
  const { workspace, graph, roles } = plan;
  const topics = await Topics.open(broker, plan.topics, log);
  const payloads = await PayloadStore.open(pool, await joinCluster(pool, broker, graph));
  const context: Context = {
    graph,
    broker,
    topics,
    payloads,
    profiles: new Map(workspace.profiles.map((profile) => [profile.name, profile])),
    log,
  };
  if (roles.has('deliver')) for (const sink of workspace.profiles.flatMap(({ sinks }) => sinks)) await sink.open?.();

  const callers = new Callers(context);
  // The preparse stage reads all of `inspected` a second time, which is spared where no document can be waiting for it.
  const hasPreparsers = workspace.profiles.some(({ preparsers }) => preparsers.length > 0);
  const preparses = await wasEverTrue(pool, graph.bulk.group('preparse'), hasPreparsers);
  const starting = consumersOf(workspace, context)
    .filter(({ stage }) => roles.has(stage.name) && (preparses || stage.name !== 'preparse'))
    .map(({ stage, group, topics }) => broker.consume(group, topics, (batch) => runStage(stage, batch, context)));
  if (roles.has('http')) starting.push(broker.follow(graph.replies, (batch) => callers.receive(batch)));
  const running: Subscription[] = await Promise.all(starting);

  const pollers = [workspace.inbox, ...workspace.profiles.flatMap(({ sources }) => sources)].filter(
    (source) => source?.kind === 'poller',
  );
  if (roles.has('files') && pollers.length > 0) running.push(await startPollers(pollers, pool, context));
  running.push(startPayloadCleanup(payloads, broker, log));

  return {
    callers,
    async stop() {
      await Promise.all(running.map((part) => part.stop()));
    },
  };
}

/** The graph: which stage reads which topic, in which group. */
function consumersOf({ profiles }: Workspace, context: Context): Consumer[] {
  const { graph } = context;
  const reading = (topics: string[], stage: Stage): Consumer => ({
    stage,
    group: stage.lane.group(stage.name),
    topics,
  });
  const consumers = [
    reading([graph.inbound], inspectStage(graph.bulk, profiles)),
    ...[graph.bulk, graph.live].flatMap((lane) => [
      reading([lane.inspected], preparseStage(lane)),
      reading([lane.inspected, lane.preparsed], parseStage(lane)),
      reading([lane.parsed], mapStage(lane)),
      reading([lane.mapped], renderStage(lane)),
      reading([lane.rendered], deliverStage(lane, context)),
    ]),
  ];
  for (const profile of profiles) {
    const { name, sources } = profile;
    const topics = [...new Set(sources.flatMap((source) => (source.kind === 'topic' ? source.topic : [])))];
    if (topics.length > 0)
      consumers.push({ stage: topicSourceStage(graph.bulk, profile), group: graph.sourceGroup(name), topics });
  }
  return consumers;
}
