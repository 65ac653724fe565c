import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import pg from 'pg';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { startLocalPostgres } from '../../../ops/local/postgres.js';
import { silentLogger } from '../../../schemas/logger.js';
import { eventually } from '../../support/wait.js';

let dir: string;
let cleanUps: (() => unknown)[];

beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), 'creel pg ü-'));
  cleanUps = [];
});

afterEach(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
  rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
});

async function start(dataDir = dir) {
  const server = await startLocalPostgres(dataDir, silentLogger);
  cleanUps.push(server.stop);
  return server;
}

/** A user of the server in a process group of its own, which like `creel serve` outlives SIGINT. */
function spawnUser() {
  const script = `
    import { startLocalPostgres } from './ops/local/postgres.ts';
    process.on('SIGINT', () => console.log('interrupted'));
    console.log((await startLocalPostgres(process.argv[1], { debug() {}, error() {} })).url);
    process.stdin.resume();`;
  const args = ['--import', 'tsx', '--input-type=module', '-e', script, dir];
  const child = spawn(process.execPath, args, { detached: true, stdio: ['pipe', 'pipe', 'inherit'] });
  cleanUps.push(() => child.kill('SIGKILL'));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return { child, nextLine: async (): Promise<string> => (await lines.next()).value };
}

async function query(url: string, sql: string) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

const pidFile = () => join(dir, 'postgres/data/postmaster.pid');
const serverPid = () => parseInt(readFileSync(pidFile(), 'utf8'));
const ps = (field: string, pid: number) => execFileSync('ps', ['-o', `${field}=`, '-p', String(pid)]).toString();
const keeperOf = (user: ChildProcess) => Number(execFileSync('pgrep', ['-P', String(user.pid), '-f', 'keeper']));

test('is durable, private and in UTF-8, under a folder that only its owner can enter', async () => {
  const { url, stop } = await start();
  const settings = `select current_setting('fsync') fsync, current_setting('listen_addresses') listen, upper('ü') u`;
  expect(await query(url, settings)).toEqual([{ fsync: 'on', listen: '127.0.0.1', u: 'Ü' }]);
  await expect(query(url.replace(/:\w+@/, ':wrong@'), 'select 1')).rejects.toThrow(/password/);
  for (const path of ['.', 'postgres/password', 'postgres/data']) expect(statSync(join(dir, path)).mode & 0o77).toBe(0);
  await stop();
  expect(existsSync(pidFile())).toBe(false);
});

test('users that start at once share one server, and the last one out stops it', async () => {
  const [first, second, third] = await Promise.all([start(), start(), start()]);
  expect([second.url, third.url]).toEqual([first.url, first.url]);
  await Promise.all([first.stop(), second.stop()]);
  await query(third.url, 'create table kept as select 1 n');

  const [, next] = await Promise.all([third.stop(), start()]);
  expect(await query(next.url, 'table kept')).toEqual([{ n: 1 }]);
  await next.stop();
  expect(existsSync(pidFile())).toBe(false);
});

test('outlives Ctrl-C, but not its user', async () => {
  const { child, nextLine } = spawnUser();
  const url = await nextLine();
  process.kill(-child.pid!, 'SIGINT');
  expect(await nextLine()).toBe('interrupted');
  expect(await query(url, 'select 1 n')).toEqual([{ n: 1 }]);
  child.kill('SIGKILL');
  await eventually(() => expect(existsSync(pidFile())).toBe(false));
});

test.each(['orphaned', 'killed too'])('keeps its data after kill -9, with the server %s', async (fate) => {
  const { child, nextLine } = spawnUser();
  await query(await nextLine(), 'create table kept as select 1 n');
  process.kill(keeperOf(child), 'SIGKILL');
  if (fate === 'killed too') process.kill(serverPid(), 'SIGKILL');
  child.kill('SIGKILL');
  expect(await query((await start()).url, 'table kept')).toEqual([{ n: 1 }]);
});

test('starts after kill -9 in the middle of initdb', async () => {
  const { child } = spawnUser();
  const staged = () => readdirSync(join(dir, 'postgres'), { recursive: true }).join();
  await eventually(() => expect(staged()).toMatch(/init-\w+\/data\/PG_VERSION/), { interval: 5 });
  process.kill(-keeperOf(child), 'SIGKILL');
  child.kill('SIGKILL');
  expect(await query((await start()).url, 'select 1 n')).toEqual([{ n: 1 }]);
});

test('comes back at the same address when the server alone dies', async () => {
  const { url } = await start();
  await query(url, 'create table kept as select 1 n');
  const killed = serverPid();
  process.kill(killed, 'SIGKILL');
  expect(await eventually(() => query(url, 'table kept'))).toEqual([{ n: 1 }]);
  expect(serverPid()).not.toBe(killed);
});

test('leaves alone a process that has the pid of a stale pid file', async () => {
  await (await start()).stop();
  expect(existsSync(pidFile())).toBe(false);
  const stranger = spawn('sleep', ['600']);
  cleanUps.push(() => stranger.kill());
  await once(stranger, 'spawn');
  writeFileSync(pidFile(), `${stranger.pid}\n`);
  expect(await query((await start()).url, 'select 1 n')).toEqual([{ n: 1 }]);
  expect(ps('command', stranger.pid!)).toContain('sleep 600');
});

test('a copy of a running folder gets a server of its own', async () => {
  const original = await start(join(dir, 'original'));
  cpSync(join(dir, 'original'), join(dir, 'copy'), { recursive: true });
  chmodSync(join(dir, 'copy/postgres/data'), 0o700);
  const copy = await start(join(dir, 'copy'));
  await query(copy.url, 'create table only_here ()');
  await expect(query(original.url, 'table only_here')).rejects.toThrow(/does not exist/);
});

test('says why it cannot start', async () => {
  mkdirSync(join(dir, 'postgres/data'), { recursive: true, mode: 0o700 });
  writeFileSync(join(dir, 'postgres/password'), 'secret');
  await expect(start()).rejects.toThrow(/Cannot start PostgreSQL in .*postgresql\.conf.*--database-url/s);
});
