import type { Workspace } from '../schemas/profile.js';
import type { TopicSpec } from './brokers/broker.js';

export const STAGES = ['inspect', 'preparse', 'parse', 'map', 'render', 'deliver'] as const;
export type StageName = (typeof STAGES)[number];

/** What a process can be asked to do: take callers, watch folders, or run a stage. */
export const ROLES = ['http', 'files', ...STAGES] as const;
export type Role = (typeof ROLES)[number];

const REPLY_RETENTION_MS = 3_600_000;

/** One chain of topics. Waiting callers have their own, so that a backlog does not hold them up. */
export class Lane {
  readonly inspected: string;
  readonly preparsed: string;
  readonly parsed: string;
  readonly mapped: string;
  readonly rendered: string;

  constructor(
    private readonly prefix: string,
    readonly live: boolean,
  ) {
    this.inspected = `${prefix}.inspected`;
    this.preparsed = `${prefix}.preparsed`;
    this.parsed = `${prefix}.parsed`;
    this.mapped = `${prefix}.mapped`;
    this.rendered = `${prefix}.rendered`;
  }

  get topics(): string[] {
    return [this.inspected, this.preparsed, this.parsed, this.mapped, this.rendered];
  }

  group(stage: StageName): string {
    return `${this.prefix}.${stage}`;
  }
}

/** The names of one installation's topics and consumer groups. */
export class Graph {
  readonly inbound: string;
  readonly dead: string;
  readonly replies: string;
  readonly cluster: string;
  readonly bulk: Lane;
  readonly live: Lane;

  constructor(readonly prefix: string) {
    this.inbound = `${prefix}.inbound`;
    this.dead = `${prefix}.dead`;
    this.replies = `${prefix}.replies`;
    this.cluster = `${prefix}.cluster`;
    this.bulk = new Lane(prefix, false);
    this.live = new Lane(`${prefix}.live`, true);
  }

  sourceGroup(profile: string): string {
    return `${this.prefix}.source.${profile}`;
  }

  /** Creel's own topics and those that profiles name. It throws if a profile would feed the pipeline into itself. */
  topicsFor(workspace: Workspace, partitions: number): TopicSpec[] {
    const own: TopicSpec[] = [
      ...[this.inbound, ...this.bulk.topics, ...this.live.topics].map((name) => ({ name, partitions })),
      { name: this.dead, partitions, retentionMs: 'forever' },
      { name: this.replies, partitions: 1, retentionMs: REPLY_RETENTION_MS },
      { name: this.cluster, partitions: 1, retentionMs: 'forever' },
    ];
    const named = new Set<string>();
    for (const { file, sources, sinks } of workspace.profiles) {
      const read = sources.flatMap((source) => (source.kind === 'topic' ? source.topic : []));
      const written = sinks.flatMap(({ target }) => (target && 'topic' in target ? target.topic : []));
      for (const topic of [...read, ...written.filter((name) => name !== this.inbound)]) {
        if (own.some(({ name }) => name === topic)) {
          const way = topic === this.inbound ? 'an inbox source reads it' : 'choose another name';
          throw new Error(`${file} names the topic ${topic}, which is one of Creel's own: ${way}`);
        }
        named.add(topic);
      }
    }
    return [...own, ...Array.from(named, (name) => ({ name, partitions }))];
  }
}
