import { readFile, readdir, readlink, realpath } from 'node:fs/promises';
import { type EntryName, entryPath } from './entry-names.js';

const ACCESS_MODE = 0o3;

/**
 * The files in a folder that a process has open for writing, as far as Linux shows this user.
 * It catches a stalled upload, which looks settled.
 */
export async function filesBeingWritten(dir: string): Promise<Set<EntryName>> {
  const names = new Set<EntryName>();
  if (process.platform !== 'linux') return names;
  const prefix = entryPath(await realpath(dir), '').toString('latin1');
  for (const pid of await readdir('/proc').catch(() => [])) {
    if (!/^\d+$/.test(pid)) continue;
    // Processes and their files come and go meanwhile, and other users' are closed to us.
    const descriptors = await readdir(`/proc/${pid}/fd`).catch(() => []);
    await Promise.allSettled(
      descriptors.map(async (descriptor) => {
        const target = await readlink(`/proc/${pid}/fd/${descriptor}`, 'latin1');
        if (!target.startsWith(prefix)) return;
        const [, flags = '0'] =
          /^flags:\s*(\d+)/m.exec(await readFile(`/proc/${pid}/fdinfo/${descriptor}`, 'utf8')) ?? [];
        if (parseInt(flags, 8) & ACCESS_MODE) names.add(target.slice(prefix.length));
      }),
    );
  }
  return names;
}
