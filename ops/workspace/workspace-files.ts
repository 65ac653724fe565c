import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const WORKSPACE_FILE = 'creel.yaml';
export const PROFILES_DIR = 'profiles';

export function isWorkspace(dir: string): boolean {
  return existsSync(join(dir, WORKSPACE_FILE));
}

/** The nearest workspace at or above a folder, as a full path. */
export function enclosingWorkspace(dir: string): string | undefined {
  const full = resolve(dir);
  if (isWorkspace(full)) return full;
  return dirname(full) === full ? undefined : enclosingWorkspace(dirname(full));
}

/** The profile files in a folder and below it, in an order that is the same on every machine. */
export function profileFiles(dir: string, visited = new Set<string>()): string[] {
  const real = realpathSync(dir);
  if (visited.has(real)) return [];
  visited.add(real);
  return readdirSync(dir)
    .filter((name) => !name.startsWith('.'))
    .sort()
    .flatMap((name) => {
      const path = join(dir, name);
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return profileFiles(path, visited);
      return /(?<!\.test)\.ya?ml$/i.test(name) ? [path] : [];
    });
}
