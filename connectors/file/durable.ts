import { open } from 'node:fs/promises';
import type { Content } from '../../schemas/content.js';

/** Makes a folder's entries, and so the renames into and out of it, survive a power cut. */
export async function syncFolder(dir: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(dir, 'r');
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}

export async function writeDurably(path: string | Buffer, content: Content): Promise<void> {
  const file = await open(path, 'w');
  try {
    for (const chunk of content.chunks()) await file.writeFile(chunk);
    await file.sync();
  } finally {
    await file.close();
  }
}

export function hasCode(error: unknown, code: string): boolean {
  return (error as NodeJS.ErrnoException).code === code;
}
