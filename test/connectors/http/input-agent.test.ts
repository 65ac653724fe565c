import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { createInputAgent } from '../../../connectors/http/input-agent.js';
import { type Listener, listen } from '../../../connectors/http/listen.js';
import type { Answer } from '../../../schemas/connector.js';
import { bytesOf } from '../../../schemas/content.js';
import { silentLogger } from '../../../schemas/logger.js';
import type { Profile } from '../../../schemas/profile.js';

const profile = { name: 'orders', sources: [{ kind: 'endpoint', path: 'orders', timeoutMs: 1, maxBytes: 1000 }] };
let server: Listener;
let called: string[];
let answer: () => Promise<Answer>;

beforeAll(async () => {
  const call = ({ content }) => (called.push(bytesOf(content).toString('latin1')), answer());
  server = await listen(
    createInputAgent([profile as unknown as Profile], { call }, silentLogger),
    '127.0.0.1',
    0,
    '--port',
  );
});
beforeEach(() => {
  called = [];
  answer = async () => ({ kind: 'nothing' });
});
afterAll(() => server.close(0));

const post = (path: string, init: RequestInit = {}) =>
  fetch(server.url + path, { method: 'POST', body: 'text', ...init });

it.each(['/dw/Request/orders', '/dw/request/orders/', '/dw/Request/orders?x=1'])(
  'takes any bytes at %s',
  async (path) => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    expect((await post(path, { body: Buffer.from('a+b%\xfc', 'latin1'), headers })).status).toBe(204);
    expect(called).toEqual(['a+b%\xfc']);
  },
);

it.each([
  [404, '/dw/Request/other', {}],
  [404, '/dw/Request/%zz', {}],
  [405, '/dw/Request/orders', { method: 'GET', body: null }],
  [400, '/dw/Request/orders', { body: '' }],
  [413, '/dw/Request/orders', { body: 'x'.repeat(1001) }],
  [413, '/dw/Request/orders', { body: new Blob(['x'.repeat(200_000)]).stream(), duplex: 'half' }],
  [415, '/dw/Request/orders', { body: new FormData() }],
  [415, '/dw/Request/orders', { headers: { 'content-encoding': 'br' } }],
])('refuses with %i, a fault and no document (%#)', async (status, path, init) => {
  const response = await post(path, init as RequestInit);
  expect([response.status, await response.json()]).toMatchObject([
    status,
    { faults: [{ message: expect.any(String) }] },
  ]);
  expect(called).toEqual([]);
});

it.each([
  [504, 'deadline', async () => ({ kind: 'late', accepted: true })],
  [504, 'unconfirmed', async () => ({ kind: 'late', accepted: false })],
  [503, 'unconfirmed', () => Promise.reject(new Error('broker down'))],
  [500, 'internal', async () => ({ kind: 'rejected', faults: [{ code: 'internal' }] })],
])('answers %i %s with the id', async (status, code, outcome) => {
  answer = outcome as typeof answer;
  const response = await post('/dw/Request/orders');
  const id = response.headers.get('creel-id');
  expect([response.status, await response.json()]).toMatchObject([status, { id, faults: [{ code }] }]);
});

it('takes nothing from a caller that hangs up in the middle of its body', async () => {
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  socket.end('POST /dw/Request/orders HTTP/1.1\r\nHost: a\r\nContent-Length: 100\r\n\r\nhalf').resume();
  await once(socket, 'close');
  await post('/dw/Request/orders');
  expect(called).toEqual(['text']);
});

it('answers a caller that closes its side after the whole request', async () => {
  // Another request's round trip lets the close arrive before the answer is ready.
  answer = () => post('/dw/Request/other').then(() => ({ kind: 'nothing' }));
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  socket.end('POST /dw/Request/orders HTTP/1.1\r\nHost: a\r\nContent-Length: 5\r\n\r\nwhole');
  expect(await text(socket)).toMatch(/^HTTP\/1.1 204/);
});

it('names the flag when its port is taken', async () => {
  const port = Number(new URL(server.url).port);
  await expect(listen(() => {}, '127.0.0.1', port, '--port')).rejects.toThrow(
    'it is in use; choose another with --port',
  );
});
