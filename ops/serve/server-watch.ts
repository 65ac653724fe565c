import { once } from 'node:events';
import { connect } from 'node:net';
import { hasCode } from '../../connectors/file/durable.js';
import { pause } from '../../schemas/pause.js';

const PROBE_INTERVAL_MS = 1_000;
/** A server that is only being restarted is back well within this many probes. */
const MOST_REFUSALS = 10;

/** True once nothing listens at the URL any more, and false if the signal comes first. */
export async function untilGone(url: string, signal: AbortSignal, intervalMs = PROBE_INTERVAL_MS): Promise<boolean> {
  const { hostname, port } = new URL(url);
  for (let refusals = 0; refusals < MOST_REFUSALS;) {
    await pause(intervalMs, signal);
    if (signal.aborted) return false;
    refusals = (await refuses(hostname, Number(port), signal)) ? refusals + 1 : 0;
  }
  return true;
}

async function refuses(host: string, port: number, signal: AbortSignal): Promise<boolean> {
  const socket = connect(port, host);
  try {
    await once(socket, 'connect', { signal });
    return false;
  } catch (error) {
    return hasCode(error, 'ECONNREFUSED');
  } finally {
    socket.destroy();
  }
}
