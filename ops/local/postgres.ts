import { spawn, type ChildProcess } from 'node:child_process';
import { mkdir, realpath } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Logger } from '../../schemas/logger.js';
import { attach, newestLeaseNumber } from './postgres/lease.js';

export interface LocalPostgres {
  url: string;
  /** Lets go of the server. If no other process uses it, it has stopped when this settles. */
  stop(): Promise<void>;
}

const WAIT_FOR_OTHER_PLACE_MS = 15_000;
const MAX_KEEPERS = 5;

/**
 * Starts the PostgreSQL in `<dataDir>/postgres`, or shares it if it runs already. It belongs to a keeper process
 * outside this process group, so Ctrl-C leaves it up for draining, and `kill -9` leaves no orphan.
 */
export async function startLocalPostgres(dataDir: string, log: Logger): Promise<LocalPostgres> {
  try {
    await mkdir(dataDir, { recursive: true });
    await mkdir(join(dataDir, 'postgres'), { recursive: true, mode: 0o711 });
    const folder = await realpath(join(dataDir, 'postgres'));
    const { url, socket } = await reachServer(folder);
    log.debug({ folder, port: Number(new URL(url).port) }, 'embedded PostgreSQL is ready');

    const onLost = (): void => log.error({ log: join(folder, 'server.log') }, 'lost the embedded PostgreSQL');
    const closed = new Promise((resolve) => socket.once('close', resolve));
    socket.once('close', onLost).unref();
    return {
      url,
      async stop() {
        socket.off('close', onLost).ref().end();
        await closed;
      },
    };
  } catch (cause) {
    const advice = 'To use another PostgreSQL, give --database-url.';
    throw new Error(`Cannot start PostgreSQL in ${dataDir}: ${(cause as Error).message}\n${advice}`, { cause });
  }
}

async function reachServer(folder: string): Promise<{ url: string; socket: Socket }> {
  const patience = Date.now() + WAIT_FOR_OTHER_PLACE_MS;
  const keepers: ChildProcess[] = [];
  let complaints = '';
  let lastAsked = 0;
  try {
    for (;;) {
      await sleep(25);
      const number = await newestLeaseNumber(folder);
      const keeper = await attach(folder, number);
      if (keeper === 'elsewhere') {
        if (Date.now() > patience) throw new Error('another machine or container is using that folder.');
      } else if (keeper === 'gone') {
        const last = keepers.at(-1);
        if (lastAsked === number + 1 && last?.exitCode === null && last.signalCode === null) continue;
        if (keepers.length === MAX_KEEPERS) throw new Error(`its keeper process keeps ending.\n${complaints}`);
        lastAsked = number + 1;
        const started = spawnKeeper(folder, lastAsked).on('error', (error) => (complaints = error.message));
        started.stderr?.on('data', (chunk: Buffer) => (complaints = chunk.toString()));
        keepers.push(started);
      } else {
        // Until now its input stood in for this user, who must not be counted twice when it leaves.
        for (const started of keepers) started.stdin?.destroy();
        const outcome = await keeper.outcome;
        if (outcome && 'url' in outcome) return { url: outcome.url, socket: keeper.socket };
        keeper.socket.destroy();
        if (outcome) throw new Error(outcome.error);
      }
    }
  } finally {
    for (const keeper of keepers) {
      keeper.stdin?.destroy();
      keeper.stderr?.destroy();
      keeper.unref();
    }
  }
}

function spawnKeeper(folder: string, leaseNumber: number): ChildProcess {
  const extension = extname(import.meta.url);
  const script = fileURLToPath(new URL(`postgres/keeper${extension}`, import.meta.url));
  // Run from source, the keeper is TypeScript too.
  const loader = extension === '.ts' ? ['--import', pathToFileURL(createRequire(script).resolve('tsx')).href] : [];
  return spawn(process.execPath, [...loader, script, folder, String(leaseNumber)], {
    detached: true,
    windowsHide: true,
    env: { ...process.env, NODE_OPTIONS: undefined },
    stdio: ['pipe', 'ignore', 'pipe'],
  });
}
