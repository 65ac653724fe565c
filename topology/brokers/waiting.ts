import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** Ends early, without an error, when the signal aborts. */
export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => undefined);
}

let latestTurn = Promise.resolve();

/** Lets one caller go on in each turn of the event loop, so that slices of a backlog do not add up to a long turn. */
export function ownTurn(): Promise<void> {
  return (latestTurn = latestTurn.then(() => nextTurn()));
}

export function backoffMs(failures: number, maxMs: number): number {
  return Math.min(50 * 2 ** failures, maxMs);
}

/** Tries again while the error is a passing one and the time is not up. */
export async function retrying<T>(
  forMs: number,
  isPassing: (error: unknown) => boolean,
  attempt: (failures: number) => Promise<T>,
): Promise<T> {
  const deadline = performance.now() + forMs;
  for (let failures = 0; ; failures++) {
    try {
      return await attempt(failures);
    } catch (error) {
      if (!isPassing(error) || performance.now() >= deadline) throw error;
      await pause(backoffMs(failures, 1000));
    }
  }
}

/** Wakes one loop. A ring while the loop is busy is kept for its next wait. */
export class Bell {
  #rung = false;
  #wake: (() => void) | undefined;

  readonly ring = (): void => {
    this.#rung = true;
    this.#wake?.();
  };

  async wait(atMostMs: number): Promise<void> {
    if (!this.#rung) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        timer = setTimeout(resolve, atMostMs);
      });
      clearTimeout(timer);
    }
    this.#rung = false;
    this.#wake = undefined;
  }
}
