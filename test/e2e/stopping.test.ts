import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';

const CLI = fileURLToPath(new URL('../../dist/ops/cli.js', import.meta.url));
const CASES = fileURLToPath(new URL('../fixtures/cases', import.meta.url));

it('stops on SIGTERM while it still waits for its database', async () => {
  const mute = createServer((socket) => socket.resume().on('error', () => {})).listen(0, '127.0.0.1');
  await once(mute, 'listening');
  const url = `postgres://creel@127.0.0.1:${(mute.address() as AddressInfo).port}/creel`;
  const child = spawn(process.execPath, [CLI, 'serve', CASES, '--admin-port', '0', '--database-url', url]);
  onTestFinished(() => {
    child.kill('SIGKILL');
    mute.close();
  });
  await once(mute, 'connection');
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
