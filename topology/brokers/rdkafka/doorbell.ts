import type { NativeConsumer } from './types.js';

/** Makes librdkafka log a line for each batch that it has fetched, and for each step of a rebalance. */
export const DOORBELL_CONFIG = { debug: 'msg,consumer' };

const FETCHED = /Enqueue (\d+) /;
const GROUP_CHANGES = new Set(['JOIN', 'REBALANCE', 'ASSIGN']);

/**
 * Tells an idle consumer when to poll. node-rdkafka has no event for that: waiting in `consume(n)` takes one of libuv's
 * four threads for each group, and flowing mode fetches without bound. But librdkafka's log comes as events, at once.
 * It is only a hint: without it the consumer's slow poll still finds every record.
 */
export class Doorbell {
  /** Records announced, less those polled. Negative while a poll is ahead of the log. */
  expected = 0;
  /** How many times an unsubscribe was seen to have run its course, so that the group has been told. */
  departures = 0;

  constructor(consumer: NativeConsumer, onRecords: () => void, onGroupChange: () => void) {
    consumer.on('event.log', ({ fac, message }) => {
      const count = fac === 'CONSUME' ? Number(FETCHED.exec(message)?.[1]) : 0;
      if (count > 0) {
        this.expected += count;
        onRecords();
      } else if (GROUP_CHANGES.has(fac)) onGroupChange();
      else if (fac === 'LEAVE' || fac === 'NOREJOIN') this.departures++;
    });
  }

  /** Records that were waited for in vain are written off: a pause or a rebalance has thrown them away. */
  polled(count: number, waitedFor: number): void {
    this.expected = count > 0 ? this.expected - count : Math.max(0, this.expected - waitedFor);
  }
}
