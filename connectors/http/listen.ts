import { once } from 'node:events';
import { type RequestListener, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Listener {
  readonly url: string;
  /** Takes no new connection, lets running requests finish, and cuts those that take longer than the grace. */
  close(graceMs: number): Promise<void>;
}

const ACCEPT_BACKLOG = 4096;
const IDLE_SWEEP_MS = 20;

/** `flag` is the setting that a user would change if the port cannot be had. */
export async function listen(handle: RequestListener, host: string, port: number, flag: string): Promise<Listener> {
  // Some callers close their side once the request is out. Node would hang up on them, with the document booked.
  const server = Object.assign(createServer(handle), { httpAllowHalfOpen: true });
  try {
    await once(server.listen({ host, port, backlog: ACCEPT_BACKLOG }), 'listening');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === 'EADDRINUSE' ? `it is in use; choose another with ${flag}` : message;
    throw new Error(`cannot listen on port ${port} of ${host}: ${reason}`, { cause });
  }
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close(graceMs) {
      // A kept-alive connection falls idle only once its answer is out.
      const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
      const cut = setTimeout(() => server.closeAllConnections(), graceMs);
      await once(server.close(), 'close');
      clearInterval(sweep);
      clearTimeout(cut);
    },
  };
}
