import { setImmediate, setTimeout } from 'node:timers/promises';
import { ownTurn } from '../brokers/waiting.js';

/** Longer than this, and a caller that arrives would notice. */
const TURN_MS = 8;
/** While callers are on their way, the bulk lane gets a short turn and then rests for twice as long. */
const SHORT_TURN_MS = 2;
const REST_MS = 4;
const CALLER_NEAR_MS = 30;

/**
 * Shares one process's time. Batches of the bulk lane take turns, one for each round of the event loop, so that
 * a caller never waits for all of them.
 */
export class Turns {
  private readonly waiting: ((endsAt: number) => void)[] = [];
  private callerNearUntil = 0;

  /** Resolves to the time at which the turn ends. The live lane does not queue. */
  async next(isLive: boolean): Promise<number> {
    if (isLive) {
      await setImmediate();
      return this.noteCaller();
    }
    return new Promise((resolve) => {
      if (this.waiting.push(resolve) === 1) void this.giveTurns();
    });
  }

  /** Gives the end of a turn that starts at once. */
  noteCaller(): number {
    const now = performance.now();
    this.callerNearUntil = now + CALLER_NEAR_MS;
    return now + TURN_MS;
  }

  private async giveTurns(): Promise<void> {
    do {
      const isCallerNear = performance.now() < this.callerNearUntil;
      await (isCallerNear ? setTimeout(SHORT_TURN_MS + REST_MS) : ownTurn());
      this.waiting.shift()?.(performance.now() + (isCallerNear ? SHORT_TURN_MS : TURN_MS));
    } while (this.waiting.length > 0);
  }
}
