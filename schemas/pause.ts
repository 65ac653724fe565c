import { setTimeout } from 'node:timers/promises';

/** Waits for the time or the signal, whichever comes first, and tells whether that was the signal. */
export function pause(ms: number, signal: AbortSignal): Promise<boolean> {
  return setTimeout(ms, false, { signal }).catch(() => true);
}
