import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { commandLineOf } from '../command-line.js';
import { freePort } from '../free-port.js';
import { ensureCluster, SUPERUSER } from './cluster.js';
import { findLauncher, type Launcher } from './launcher.js';

export interface Server {
  url: string;
  stop(): Promise<void>;
}

/** A killed server's backends hold its memory for a moment, and a free port can be taken before it is used. */
const PASSING_TROUBLE = /still in use|already in use/;
const RETRY_FOR_MS = 30_000;

/** Runs the folder's server, and runs it again if it dies. `onLost` is called if that fails. For the keeper only. */
export async function startServer(folder: string, onLost: () => void): Promise<Server> {
  // Whoever still uses an orphan finds its successor on the same port.
  const orphanPort = await stopOrphan(folder);
  const launcher = await findLauncher();
  const password = await ensureCluster(folder, launcher);
  const first = await launch(folder, launcher, () => freePort(orphanPort));

  let current = Promise.resolve(first);
  let stopping = false;
  const supervise = async (): Promise<void> => {
    for (;;) {
      const { exited } = await current;
      await exited;
      if (stopping) return;
      current = launch(folder, launcher, () => Promise.resolve(first.port));
    }
  };
  supervise().catch(onLost);

  return {
    url: `postgres://${SUPERUSER}:${password}@127.0.0.1:${first.port}/postgres`,
    async stop() {
      stopping = true;
      const { child, exited } = await current;
      child.kill('SIGINT'); // PostgreSQL's "fast" shutdown: ends sessions, then writes a checkpoint
      await exited;
    },
  };
}

interface Postmaster {
  child: ChildProcess;
  port: number;
  exited: Promise<unknown>;
}

async function launch(folder: string, launcher: Launcher, choosePort: () => Promise<number>): Promise<Postmaster> {
  const data = join(folder, 'data');
  const logFile = join(folder, 'server.log');
  const deadline = Date.now() + RETRY_FOR_MS;
  await rename(logFile, `${logFile}.old`).catch(() => undefined);
  for (;;) {
    // The server that wrote it is dead, but PostgreSQL would take a zombie or a reused pid for it.
    await rm(join(data, 'postmaster.pid'), { force: true });
    const port = await choosePort();
    const settings = [
      marker(folder),
      'listen_addresses=127.0.0.1',
      `port=${port}`,
      'unix_socket_directories=',
      'fsync=on',
      'max_connections=400',
      'log_min_error_statement=panic', // statements may hold documents
    ];
    const args = ['-D', launcher.pathOf(data), ...settings.flatMap((setting) => ['-c', setting])];
    const log = openSync(logFile, 'w', 0o600);
    const child = launcher.spawn('postgres', args, data, ['ignore', log, log]);
    closeSync(log);
    await once(child, 'spawn');
    const exited = once(child, 'exit');

    // No deadline here: recovery after a crash takes as long as it takes.
    while (child.exitCode === null && child.signalCode === null) {
      if ((await readPidFile(folder)).ready) return { child, port, exited };
      await sleep(20);
    }
    const complaints = (await readFile(logFile, 'utf8')).trim();
    if (!PASSING_TROUBLE.test(complaints) || Date.now() > deadline) throw new Error(`it ended at once.\n${complaints}`);
    await sleep(250);
  }
}

/** Shows in `ps`, and tells this folder's server from any other process. */
const marker = (folder: string): string => `creel.folder=${folder}`;

async function readPidFile(folder: string): Promise<{ pid: number; port: number; ready: boolean }> {
  const lines = (await readFile(join(folder, 'data', 'postmaster.pid'), 'utf8').catch(() => '')).split('\n');
  return { pid: Number(lines[0]), port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
}

/** Stops a server whose keeper was killed, and returns its port. */
async function stopOrphan(folder: string): Promise<number | undefined> {
  const { pid, port } = await readPidFile(folder);
  const isAlive = (): boolean => pid > 0 && commandLineOf(pid).includes(`${marker(folder)} -c`);
  if (!isAlive()) return undefined;
  try {
    process.kill(pid, 'SIGINT');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
  while (isAlive()) await sleep(20);
  return port || undefined;
}
