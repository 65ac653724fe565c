import { setTimeout } from 'node:timers/promises';

/** Waits for the time or the signal, whichever comes first. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await setTimeout(ms, undefined, { signal }).catch(() => undefined);
}
