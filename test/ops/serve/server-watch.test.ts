import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { expect, it } from 'vitest';
import { untilGone } from '../../../ops/serve/server-watch.js';
import { eventually } from '../../support/wait.js';

it('tells that a server is gone, and only then', async () => {
  let probes = 0;
  const server = createServer((socket) => (probes++, socket.destroy())).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `postgres://creel@127.0.0.1:${(server.address() as AddressInfo).port}/creel`;
  const leaving = new AbortController();
  const [left, stayed] = [untilGone(url, leaving.signal, 1), untilGone(url, new AbortController().signal, 1)];
  await eventually(() => expect(probes).toBeGreaterThan(40));
  leaving.abort();
  expect(await left).toBe(false);
  server.close();
  expect(await stayed).toBe(true);
});
