import type { Logger } from '../../../schemas/logger.js';
import type { BrokerContext } from '../open.js';
import { retrying } from '../waiting.js';
import { isPassing, Links, passingError, type Address, type Link } from './link.js';
import { requestMetadata, type Metadata, type TopicInfo } from './metadata-request.js';

const OPEN_MS = 8000;
const WATCH_MS = 1000;

export interface Place {
  readonly topic: string;
  readonly partition: number;
}

export const placeKey = ({ topic, partition }: Place): string => `${topic}/${partition}`;

/** What is known of the brokers, and of the topics that this process uses. Both Kafka clients rely on it. */
export class Cluster {
  readonly clientId: string;
  readonly log: Logger;
  readonly #links: Links;
  readonly #seeds: readonly Address[];
  readonly #names = new Set<string>();
  readonly #watchers = new Set<() => void>();
  #metadata: Metadata = { brokers: [], controller: undefined, topics: new Map(), refused: new Map() };
  #askedAt = -Infinity;
  #asking: Promise<void> | undefined;
  #turn = 0;
  #reachable = true;
  #timer: NodeJS.Timeout | undefined;

  private constructor(
    readonly addresses: readonly string[],
    { nodeId, log }: BrokerContext,
  ) {
    this.clientId = `creel-${nodeId}`;
    this.log = log;
    this.#links = this.newLinks();
    this.#seeds = addresses.map(parseAddress);
  }

  static async open(addresses: readonly string[], context: BrokerContext): Promise<Cluster> {
    const cluster = new Cluster(addresses, context);
    try {
      await retrying(OPEN_MS, isPassing, () => cluster.refresh());
    } catch (cause) {
      cluster.close();
      throw new Error(`cannot reach Kafka at ${addresses.join(', ')} (${(cause as Error).message})`, { cause });
    }
    cluster.#timer = setInterval(() => void cluster.#watch(), WATCH_MS).unref();
    return cluster;
  }

  get metadata(): Metadata {
    return this.#metadata;
  }

  newLinks(): Links {
    return new Links(this.clientId);
  }

  /** For short requests only. */
  link(address?: Address): Link {
    const candidates = [...this.#seeds, ...this.#metadata.brokers];
    return this.#links.to(address ?? (candidates[this.#turn % candidates.length] as Address));
  }

  /** Makes `metadata` cover these topics, from a request sent no more than `maxAgeMs` before now. */
  async refresh(names: readonly string[] = [], maxAgeMs = 0): Promise<void> {
    let since = performance.now() - maxAgeMs;
    for (const name of names) {
      if (!this.#metadata.topics.has(name)) since = performance.now();
      this.#names.add(name);
    }
    while (this.#askedAt < since) await (this.#asking ??= this.#ask().finally(() => (this.#asking = undefined)));
  }

  topic(name: string): TopicInfo | undefined {
    return this.#metadata.topics.get(name);
  }

  leader({ topic, partition }: Place): Address | undefined {
    return this.topic(topic)?.leaders[partition];
  }

  requireLeader(place: Place): Address {
    const leader = this.leader(place);
    if (leader) return leader;
    const { topic, partition } = place;
    if (partition < (this.topic(topic)?.leaders.length ?? 0)) throw passingError(`${placeKey(place)} has no leader`);
    const missing = passingError(`the topic ${topic} does not exist or has no partition ${partition}`);
    throw this.#metadata.refused.get(topic) ?? missing;
  }

  /** Its first offset, or the one after its last committed record. */
  async offsetAt(edge: 'start' | 'end', place: Place): Promise<number> {
    const partitions = [{ partition: place.partition, timestamp: edge === 'start' ? -2 : -1 }];
    const { responses } = await this.link(this.requireLeader(place)).call<{
      responses: [{ partitions: [{ offset: string }] }];
    }>('ListOffsets', { isolationLevel: 1, topics: [{ topic: place.topic, partitions }] });
    return Number(responses[0].partitions[0].offset);
  }

  /** Calls back after every refresh, of which there is at least one a second, until the result is called. */
  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#links.close();
  }

  async #ask(): Promise<void> {
    const askedAt = performance.now();
    try {
      this.#metadata = await requestMetadata(this.link(), [...this.#names]);
    } catch (error) {
      this.#turn++;
      throw error;
    }
    this.#askedAt = askedAt;
    for (const watcher of this.#watchers) watcher();
  }

  async #watch(): Promise<void> {
    if (this.#watchers.size === 0) return;
    try {
      await this.refresh([], WATCH_MS / 2);
      if (!this.#reachable) this.log.info({}, 'Kafka is reachable again');
      this.#reachable = true;
    } catch (err) {
      if (this.#reachable) this.log.warn({ err }, 'lost Kafka; consumers resume when it is back');
      this.#reachable = false;
    }
  }
}

function parseAddress(address: string): Address {
  const match = /^(?:\[(.+)\]|([^:/\s]+))(?::(\d{1,5}))?$/.exec(address.trim());
  if (!match) throw new Error(`"${address}" is not a Kafka address: write host:port`);
  return { host: (match[1] ?? match[2]) as string, port: Number(match[3] ?? 9092) };
}
