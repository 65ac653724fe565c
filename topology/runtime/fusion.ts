import { pause } from '../../schemas/pause.js';
import type { Broker, Headers } from '../brokers/broker.js';
import { STAGES } from '../graph.js';
import type { Stage } from './stage.js';

/** A stage, and where it gets its work. */
export interface Consumer {
  readonly stage: Stage;
  readonly group: string;
  readonly topics: readonly string[];
}

const DRAIN_POLL_MS = 200;

/** The topics across which this process hands records over in memory. */
export class Fusion {
  static readonly NONE = new Fusion([], new Set());

  private readonly readers = new Map<string, Stage[]>();

  /** `consumers` are this process's that may be handed records, in the order of the graph. */
  constructor(
    private readonly consumers: readonly Consumer[],
    readonly taps: ReadonlySet<string>,
  ) {
    for (const { stage, topics } of consumers) {
      for (const topic of topics) this.readers.set(topic, [...(this.readers.get(topic) ?? []), stage]);
    }
  }

  /** The stage in this process that would read such a record from the topic. */
  readerOf(topic: string, headers: Headers): Stage | undefined {
    for (const stage of this.readers.get(topic) ?? []) if (stage.takes?.(headers) !== false) return stage;
    return undefined;
  }

  /**
   * Waits until the topics that a consumer's records will bypass hold nothing from before. Otherwise, after a switch
   * to fused stages, a key's new records would overtake those that wait there.
   */
  async untilClearAfter(consumer: Consumer, broker: Broker, signal: AbortSignal): Promise<void> {
    for (const { stage, group, topics } of this.consumers) {
      if (stage.lane !== consumer.stage.lane || STAGES.indexOf(stage.name) <= STAGES.indexOf(consumer.stage.name))
        continue;
      for (const topic of topics) if (!consumer.topics.includes(topic)) await untilRead(broker, group, topic, signal);
    }
  }
}

async function untilRead(broker: Broker, group: string, topic: string, signal: AbortSignal): Promise<void> {
  for (let partition = 0; !signal.aborted; partition++) {
    const extent = await broker.extent(topic, partition);
    if (!extent) return;
    const isRead = async (): Promise<boolean> =>
      extent.start >= extent.end || (await broker.committed(group, topic, partition)) >= extent.end;
    while (!(await isRead()) && !(await pause(DRAIN_POLL_MS, signal)));
  }
}
