import { placeKey, type Cluster, type Place } from '../kafka/cluster.js';
import { requestFetch, type Position } from '../kafka/fetch-request.js';
import type { Address, Links } from '../kafka/link.js';

const LONG_POLL_MS = 2000;
/** How long librdkafka may take to fetch what is known to be there. Transaction markers never arrive at all. */
const EXPECT_MS = 600;

/**
 * Tells an idle consumer when to poll. node-rdkafka cannot: waiting in `consume(n)` takes one of libuv's four threads
 * for each group, and flowing mode fetches without bound. So a long poll of its own waits at the partitions' ends.
 */
export class Doorbell {
  readonly #links: Links;
  readonly #ends = new Map<string, number>();
  readonly #consumed = new Map<string, number>();
  readonly #waitingAt = new Set<string>();
  #expectUntil = 0;

  constructor(
    private readonly cluster: Cluster,
    private readonly ring: () => void,
  ) {
    this.#links = cluster.newLinks();
  }

  consumed(key: string, next: number): void {
    this.#consumed.set(key, next);
    this.#expectUntil = performance.now() + EXPECT_MS;
  }

  /** Whether one of these partitions has records that should reach the consumer any moment now. */
  expects(places: readonly Place[]): boolean {
    if (performance.now() > this.#expectUntil) return false;
    return places.map(placeKey).some((key) => (this.#ends.get(key) ?? 0) > (this.#consumed.get(key) ?? 0));
  }

  /** Rings when one of these partitions grows. */
  arm(places: readonly Place[]): void {
    const byLeader = new Map<Address, Place[]>();
    for (const place of places) {
      const leader = this.cluster.leader(place);
      if (leader && !byLeader.get(leader)?.push(place)) byLeader.set(leader, [place]);
    }
    for (const [leader, led] of byLeader) void this.#wait(leader, led);
  }

  close(): void {
    this.#links.close();
  }

  async #wait(leader: Address, places: readonly Place[]): Promise<void> {
    const address = `${leader.host}:${leader.port}`;
    if (this.#waitingAt.has(address)) return;
    this.#waitingAt.add(address);
    try {
      const positions: Position[] = [];
      for (const place of places) {
        const key = placeKey(place);
        if (!this.#ends.has(key)) {
          const end = await this.cluster.offsetAt('end', place);
          this.#ends.set(key, end);
          if (!this.#consumed.has(key)) this.#consumed.set(key, end);
        }
        positions.push({ ...place, offset: Math.max(this.#ends.get(key) ?? 0, this.#consumed.get(key) ?? 0) });
      }
      const link = this.#links.to(leader);
      for (const fetched of await requestFetch(link, positions, { waitMs: LONG_POLL_MS, partitionBytes: 1 })) {
        const key = placeKey(fetched);
        if (fetched.error) throw fetched.error;
        if (fetched.end > (this.#ends.get(key) ?? 0)) this.#expectUntil = performance.now() + EXPECT_MS;
        this.#ends.set(key, fetched.end);
      }
      this.ring();
    } catch (err) {
      // The consumer's slow poll carries on, and arms this again.
      this.cluster.log.debug({ err }, 'cannot wait for new records');
      for (const key of places.map(placeKey)) for (const known of [this.#ends, this.#consumed]) known.delete(key);
      await this.cluster.refresh().catch(() => undefined);
    } finally {
      this.#waitingAt.delete(address);
    }
  }
}
