import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Holds what can be fetched or built again, shared by all of a user's checkouts. An empty variable counts as unset. */
export function cacheDir(): string {
  const { CREEL_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  if (CREEL_CACHE_DIR) return resolve(CREEL_CACHE_DIR);
  if (XDG_CACHE_HOME) return resolve(XDG_CACHE_HOME, 'creel');
  return join(homedir(), '.cache', 'creel');
}
