import type { Logger } from '../../schemas/logger.js';
import type { Broker, OutgoingRecord, TopicSpec } from '../brokers/broker.js';

/** The topics that a node writes. They may be deleted, or made again with fewer partitions, while it runs. */
export class Topics {
  private readonly mending = new Set<string>();

  private constructor(
    private readonly broker: Broker,
    private readonly specs: readonly TopicSpec[],
    private readonly partitions: Map<string, number>,
    private readonly log: Logger,
  ) {}

  static async open(broker: Broker, specs: readonly TopicSpec[], log: Logger): Promise<Topics> {
    return new Topics(broker, specs, await broker.ensureTopics(specs), log);
  }

  partitionsOf(topic: string): number {
    return this.partitions.get(topic) ?? 1;
  }

  /** After a failure the topics are looked at again, since otherwise every retry might fail alike. */
  async publish(records: readonly OutgoingRecord[]): Promise<void> {
    try {
      await this.broker.publish(records);
    } catch (error) {
      const failed = new Set(records.map(({ topic }) => topic));
      for (const spec of this.specs) if (failed.has(spec.name) && !this.mending.has(spec.name)) void this.mend(spec);
      throw error;
    }
  }

  private async mend(spec: TopicSpec): Promise<void> {
    const topic = spec.name;
    this.mending.add(topic);
    try {
      const count = (await this.broker.ensureTopics([spec])).get(topic) ?? 1;
      // Taking up added partitions would let a key's new records pass those that still wait.
      if (count < this.partitionsOf(topic)) this.partitions.set(topic, count);
    } catch (err) {
      this.log.debug({ err, topic }, 'could not check a topic');
    } finally {
      this.mending.delete(topic);
    }
  }
}
