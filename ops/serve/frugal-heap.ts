import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const LOOK_EVERY_MS = 25;
const MOST_GARBAGE_BYTES = 16 << 20;

/**
 * A pipeline holds little and throws away much. Left alone, V8 lets the heap grow to four times what is live, and
 * 64 MB of dead buffers gather on top. This collects sooner, for the rest of the process's life.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=120');
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as (options?: { type: 'minor' }) => void;
  const buffers = (): number => getHeapStatistics().external_memory;

  let least = buffers();
  let triedMinor = false;
  setInterval(() => {
    const now = buffers();
    least = Math.min(least, now);
    if (now < least + MOST_GARBAGE_BYTES) {
      triedMinor = false;
    } else if (!triedMinor) {
      // Most buffers die young, and this costs a tenth of a full collection. Their memory is freed a moment later.
      collect({ type: 'minor' });
      triedMinor = true;
    } else {
      collect();
      least = now;
      triedMinor = false;
    }
  }, LOOK_EVERY_MS).unref();
}
