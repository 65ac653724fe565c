import { availableParallelism } from 'node:os';
import type { Content } from '../../../schemas/content.js';
import type { Profile } from '../../../schemas/profile.js';

/** Up to this size, one thread is done before another has warmed up. */
export const MOST_BYTES_FOR_ONE_THREAD = 32_000_000;

/** Each thread has its own heap, and reads the whole document: more would cost memory and gain little. */
const MOST_BY_DEFAULT = 4;
const MOST_ASKED = 256;

/** What `--workers`, or else its twin in the environment, asks for. */
export function askedWorkers(flag: string | undefined): number | undefined {
  const text = (flag ?? process.env.CREEL_WORKERS ?? '').trim();
  if (text === '') return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_ASKED) return Number(text);
  const name = flag === undefined ? 'CREEL_WORKERS' : '--workers';
  throw new Error(`${name}: expected a whole number from 1 to ${MOST_ASKED}, not "${text}"`);
}

/** How many threads convert a document, the main one included. */
export function threadCount(profile: Profile, content: Content, asked: number | undefined): number {
  return needsOneThread(profile, content) ? 1 : (asked ?? Math.min(availableParallelism(), MOST_BY_DEFAULT));
}

/** Where sharing the records out would not pay, or would not be right. */
function needsOneThread(profile: Profile, content: Content): boolean {
  if (content.size <= MOST_BYTES_FOR_ONE_THREAD) return true;
  // Every thread would unpack or rewrite the whole document for itself.
  return profile.preparsers.length > 0;
}
