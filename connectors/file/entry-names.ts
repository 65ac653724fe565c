import { isUtf8 } from 'node:buffer';
import { readdir } from 'node:fs/promises';
import { sep } from 'node:path';

/**
 * A name in a folder, with one character for each of its bytes. Partners' systems write names that are not UTF-8,
 * and a file could not be opened by such a name once it was decoded.
 */
export type EntryName = string;

export function listEntries(dir: string): Promise<EntryName[]> {
  return readdir(dir, { encoding: 'latin1' });
}

export function entryPath(dir: string, name: EntryName): Buffer {
  return Buffer.concat([Buffer.from(dir + sep), Buffer.from(name, 'latin1')]);
}

export function readableName(name: EntryName): string {
  const bytes = Buffer.from(name, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : name;
}
