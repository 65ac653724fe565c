import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** A jar's path in a Maven repository, and its SHA-256. */
export type PinnedJar = readonly [path: string, sha256: string];

const MAVEN_CENTRAL = 'https://repo.maven.apache.org/maven2';
const PARALLEL_DOWNLOADS = 6;
const ATTEMPTS = 3;

const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** Downloads into `dir` the jars that are missing or damaged there, and returns the paths of all. */
export async function fetchJars(jars: readonly PinnedJar[], dir: string): Promise<string[]> {
  await mkdir(dir, { recursive: true });
  const fileOf = (path: string): string => join(dir, basename(path));
  const queue = jars.values();
  const work = async (): Promise<void> => {
    for (const [path, expected] of queue) {
      const file = fileOf(path);
      if ((await readFile(file).then(sha256, () => undefined)) === expected) continue;
      // Renamed into place, so that a run beside this one never sees half a jar.
      const partial = `${file}.${randomUUID()}.part`;
      await writeFile(partial, await download(path, expected));
      await rename(partial, file);
    }
  };
  await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, work));
  return jars.map(([path]) => fileOf(path));
}

async function download(path: string, expected: string): Promise<Uint8Array> {
  const url = `${(process.env.CREEL_MAVEN_URL || MAVEN_CENTRAL).replace(/\/+$/, '')}/${path}`;
  for (let attempt = 1; ; attempt++) {
    try {
      const response = await fetch(url, { signal: AbortSignal.timeout(300_000) });
      const bytes = new Uint8Array(await response.arrayBuffer());
      if (!response.ok) throw new Error(`the answer was ${response.status}`);
      if (sha256(bytes) !== expected) throw new Error('its SHA-256 is not the pinned one');
      return bytes;
    } catch (error) {
      if (attempt === ATTEMPTS) {
        const { message, cause } = error as Error;
        const reason = cause instanceof Error ? cause.message : message;
        throw new Error(`Cannot fetch ${url}: ${reason}. CREEL_MAVEN_URL names another repository.`, { cause: error });
      }
      await sleep(attempt * 500);
    }
  }
}
