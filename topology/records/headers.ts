import type { Headers } from '../brokers/broker.js';

/** The headers of Creel's records. `docs/topics.md` is their contract. */
export const HEADER = {
  version: 'creel-version',
  id: 'creel-id',
  profile: 'creel-profile',
  trace: 'traceparent',
  file: 'creel-file',
  only: 'creel-only',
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
