import type { Tree } from '../../../schemas/tree.js';

/** The values that are not blank. */
export type Fields = Map<string, Tree>;

export interface Segment {
  /** As it was sent. */
  readonly name: string;
  /** Plain text where a flat file has no layout for the segment. */
  readonly data: Fields | string;
  /** The position of its parent, the control record being 1; 0 at the top. */
  readonly parent: number;
  /** Unknown for a decoded record. */
  readonly line: number | undefined;
}

const MOST_CACHED = 4096;
const cache = new Map<string, readonly string[]>();

/**
 * The names that a segment answers to, the one that was sent first. A flat file has the name of a definition
 * (E2EDP01003, Z2NOTE000), and XML that of its type (E1EDP01, and Z1NOTE or ZNOTE).
 */
export function namesOf(sent: string): readonly string[] {
  let names = cache.get(sent);
  if (!names) {
    // Names of up to seven characters have no version, even where they end in digits, as E2P0001 does.
    const stem = sent.length > 7 ? sent.replace(/\d{3}$/, '') : sent;
    const [, start, digit, rest] = /^((?:\/\w+\/)?[A-Z])([12]?)(.*)$/.exec(stem) ?? [];
    const types = digit === '2' ? [`${start}1${rest}`, `${start}${rest}`] : [];
    names = digit === '1' ? [sent] : [...new Set([sent, stem, ...types])];
    if (cache.size < MOST_CACHED) cache.set(sent, names);
  }
  return names;
}

/** SAP's names for segments. No field is called so. */
export function isSegmentName(name: string): boolean {
  return /^(?:\/\w+\/)?[EYZ][12]/.test(name);
}
