import { availableParallelism } from 'node:os';
import type { Content } from '../../../schemas/content.js';
import type { Profile } from '../../../schemas/profile.js';
import type { Format } from '../../../schemas/record.js';

/** Up to this size, one thread is done before another has warmed up. */
export const MOST_BYTES_FOR_ONE_THREAD = 32_000_000;

/**
 * Each thread has its own heap, and reads the whole document: more would cost memory and gain little. EDI is read
 * quickly. For trees, reading is nearly all the work.
 */
const MOST_BY_FORMAT: Partial<Record<Format, number>> = { edifact: 3, x12: 3, tradacoms: 3, xml: 1, json: 1 };
const MOST_FOR_OTHERS = 2;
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
export async function threadCount(profile: Profile, content: Content, asked: number | undefined): Promise<number> {
  if (needsOneThread(profile, content)) return 1;
  if (asked !== undefined) return asked;
  const format = (await import('../../../processors/parse/detect.js')).detectFormat(content);
  return Math.min(availableParallelism(), (format && MOST_BY_FORMAT[format]) ?? MOST_FOR_OTHERS);
}

/** Where sharing the records out would not pay, or would not be right. */
function needsOneThread(profile: Profile, content: Content): boolean {
  if (content.size <= MOST_BYTES_FOR_ONE_THREAD) return true;
  // Every thread would unpack or rewrite the whole document for itself.
  return profile.preparsers.length > 0;
}
