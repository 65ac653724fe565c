import { randomBytes } from 'node:crypto';

const TRACEPARENT = /^00-(?!0{32})[\da-f]{32}-(?!0{16})[\da-f]{16}-[\da-f]{2}$/;
const DIGITS = 48;
const POOL_BYTES = 128 * DIGITS;

let pool = '';
let used = 0;

/** The sender's W3C trace context if it is well formed, or else a new one. */
export function traceparentFor(sent: string | undefined): string {
  if (sent !== undefined && TRACEPARENT.test(sent)) return sent;
  if (used === pool.length) [pool, used] = [randomBytes(POOL_BYTES).toString('hex'), 0];
  used += DIGITS;
  return `00-${pool.slice(used - DIGITS, used - 16)}-${pool.slice(used - 16, used)}-00`;
}
