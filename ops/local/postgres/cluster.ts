import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, open, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Launcher } from './launcher.js';

export const SUPERUSER = 'creel';

/** Makes sure that `folder` holds a whole cluster in `data`, and returns its password. */
export async function ensureCluster(folder: string, launcher: Launcher): Promise<string> {
  for (const name of await readdir(folder)) {
    // An interrupted initdb may still be writing there. What stays goes at the next start.
    if (name.startsWith('init-')) await rm(join(folder, name), { recursive: true }).catch(() => undefined);
  }
  if (!existsSync(join(folder, 'data'))) await createCluster(folder, launcher);
  await launcher.handOver(join(folder, 'data'));
  return (await readFile(join(folder, 'password'), 'utf8')).trim();
}

/** Builds it aside and renames it into place, so that `data` is either whole or absent. */
async function createCluster(folder: string, launcher: Launcher): Promise<void> {
  const password = randomBytes(24).toString('hex');
  await writeFile(join(folder, 'password'), password, { mode: 0o600, flush: true });
  const staging = await mkdtemp(join(folder, 'init-'));
  await writeFile(join(staging, 'password'), password, { mode: 0o600 });
  const data = join(staging, 'data');
  await mkdir(data);
  await launcher.handOver(staging);

  const args = [
    `--pgdata=${launcher.pathOf(data)}`,
    '--pwfile=../password',
    `--username=${SUPERUSER}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    // Built into PostgreSQL: it needs nothing of the system, and still knows the case of every letter.
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
    '--set=timezone=UTC',
  ];
  const initdb = launcher.spawn('initdb', args, data, ['ignore', 'ignore', 'pipe']);
  let complaints = '';
  initdb.stderr?.on('data', (chunk: Buffer) => (complaints += chunk.toString()));
  await once(initdb, 'close');
  if (initdb.exitCode !== 0) throw new Error(`initdb failed.\n${complaints.trim()}`);

  await rename(data, join(folder, 'data'));
  await rm(staging, { recursive: true });
  if (process.platform !== 'win32') {
    const handle = await open(folder);
    await handle.sync().finally(() => handle.close());
  }
}
