import type { PayloadStore } from '../../connectors/sql/payload-store.js';
import type { Logger } from '../../schemas/logger.js';
import { pause } from '../../schemas/pause.js';
import type { Broker, Subscription } from '../brokers/broker.js';

/** A publish ends well within this, one way or the other. */
const PUBLISH_ENDS_MS = 15 * 60_000;
const CLEAN_EVERY_MS = 10 * 60_000;

/** Any number of nodes may do this at once. */
export function startPayloadCleanup(payloads: PayloadStore, broker: Broker, log: Logger): Subscription {
  const stopping = new AbortController();
  const running = (async () => {
    while (!stopping.signal.aborted) {
      await cleanPayloads(payloads, broker).catch((err: unknown) => log.warn({ err }, 'could not clean up payloads'));
      await pause(CLEAN_EVERY_MS, stopping.signal);
    }
  })();
  return {
    async stop() {
      stopping.abort();
      await running;
    },
  };
}

/**
 * Drops the payloads that no record can name any more. Once a record is surely on its partition, that partition's end
 * is noted, and the record is gone when the partition starts there. This holds whatever the topic's retention is.
 */
export async function cleanPayloads(payloads: PayloadStore, broker: Broker, settleMs = PUBLISH_ENDS_MS): Promise<void> {
  for (const place of await payloads.namingPlaces()) {
    const settled = await payloads.timeAgo(settleMs);
    const extent = await broker.extent(place.topic, place.partition);
    // A topic that was deleted has lost all its records.
    await payloads.release(place, settled, extent ?? { start: Number.MAX_SAFE_INTEGER, end: 0 });
  }
  await payloads.dropUnnamed(settleMs);
}
