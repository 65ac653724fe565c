import type { Profile } from '../../schemas/profile.js';
import type { Headers } from '../brokers/broker.js';

/** The headers of Creel's records. `docs/topics.md` is their contract. */
export const HEADER = {
  version: 'creel-version',
  id: 'creel-id',
  profile: 'creel-profile',
  trace: 'traceparent',
  file: 'creel-file',
  only: 'creel-only',
  next: 'creel-next',
  notes: 'creel-notes',
  parts: 'creel-parts',
  part: 'creel-part',
  origin: 'creel-origin',
  records: 'creel-records',
  payload: 'creel-payload',
  faults: 'creel-faults',
  stage: 'creel-stage',
  time: 'creel-time',
  bytes: 'creel-bytes',
  answer: 'creel-answer',
  status: 'creel-status',
  contentType: 'content-type',
} as const;

/** Of all of Creel's records. Between stages the header is left out while it is 1, since each header costs time. */
export const RECORD_VERSION = '1';

export function isReadableVersion(headers: Headers): boolean {
  return (headers[HEADER.version] ?? RECORD_VERSION) === RECORD_VERSION;
}

export function definedHeaders(headers: Readonly<Record<string, string | undefined>>): Record<string, string> {
  const defined: Record<string, string> = {};
  for (const name in headers) {
    const value = headers[name];
    if (value !== undefined) defined[name] = value;
  }
  return defined;
}

/** Several times faster than spreading, which counts at a few copies for each record. */
export function withHeader(headers: Headers, name: string, value: string): Record<string, string> {
  const copy: Record<string, string> = Object.assign({}, headers);
  copy[name] = value;
  return copy;
}

export function without(headers: Headers, ...names: string[]): Record<string, string> {
  const rest: Record<string, string> = {};
  for (const name in headers) if (!names.includes(name)) rest[name] = headers[name] ?? '';
  return rest;
}

/**
 * Gives a document its profile. Two stages read `inspected`, and the writer says whose it is:
 * if each asked its own workspace, a changed profile could make both take it, or neither.
 */
export function routedTo({ name, preparsers }: Profile, headers: Headers): Record<string, string> {
  const routed = withHeader(headers, HEADER.profile, name);
  if (preparsers.length > 0) routed[HEADER.next] = 'preparse';
  return routed;
}

export function awaitsPreparse(headers: Headers): boolean {
  return headers[HEADER.next] === 'preparse';
}

/** For a record that is there only to be seen: a tap's copy, or an output that has no sink. */
export function asFinal(headers: Headers): Headers {
  return withHeader(headers, HEADER.next, 'none');
}

export function isFinal(headers: Headers): boolean {
  return headers[HEADER.next] === 'none';
}
