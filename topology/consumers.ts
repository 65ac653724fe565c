import type { Workspace } from '../schemas/profile.js';
import type { Lane, Role } from './graph.js';
import type { Context } from './runtime/context.js';
import { type Consumer, Fusion } from './runtime/fusion.js';
import type { Stage } from './runtime/stage.js';
import { deliverStage } from './stages/deliver.js';
import { inspectStage, topicSourceStage } from './stages/inspect.js';
import { mapStage } from './stages/map.js';
import { parseStage } from './stages/parse.js';
import { preparseStage } from './stages/preparse.js';
import { renderStage } from './stages/render.js';

/** The graph: which stage reads which topic, in which group. Each comes after those that feed it. */
export function consumersOf({ profiles }: Workspace, context: Context): Consumer[] {
  const { graph } = context;
  const reading = (topics: string[], stage: Stage): Consumer => ({
    stage,
    group: stage.lane.group(stage.name),
    topics,
  });
  const ofProfiles = profiles.flatMap((profile) => {
    const topics = [...new Set(profile.sources.flatMap((source) => (source.kind === 'topic' ? source.topic : [])))];
    const group = graph.sourceGroup(profile.name);
    return topics.length > 0 ? { stage: topicSourceStage(graph.bulk, profile), group, topics } : [];
  });
  return [
    ...ofProfiles,
    reading([graph.inbound], inspectStage(graph.bulk, profiles)),
    ...[graph.bulk, graph.live].flatMap((lane) => [
      reading([lane.inspected], preparseStage(lane)),
      reading([lane.inspected, lane.preparsed], parseStage(lane)),
      reading([lane.parsed], mapStage(lane)),
      reading([lane.mapped], renderStage(lane)),
      reading([lane.rendered], deliverStage(lane, context)),
    ]),
  ];
}

/** `running` are this process's consumers. */
export function fusionOf(
  { fuse, taps }: Workspace,
  running: readonly Consumer[],
  roles: ReadonlySet<Role>,
  lanes: readonly Lane[],
): Fusion {
  if (!fuse) return Fusion.NONE;
  // A record that fails in another process fetches its document from `inspected`, which must then be written.
  const failsOnlyHere = (['parse', 'map', 'render'] as const).every((role) => roles.has(role));
  const handedTo = running
    .filter(({ stage }) => stage.name !== 'inspect')
    .map(({ stage, group, topics }) => ({
      stage,
      group,
      topics: topics.filter((topic) => failsOnlyHere || topic !== stage.lane.inspected),
    }));
  return new Fusion(handedTo, new Set(lanes.flatMap((lane) => taps.map((tap) => lane[tap]))));
}
