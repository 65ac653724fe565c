import { createReadStream, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { FileContent } from '../../connectors/file/file-content.js';
import type { Content } from '../../schemas/content.js';
import { reasonOf } from '../workspace/file-errors.js';

/** A file that was named on the command line. */
export interface Input {
  /** What messages call it. */
  readonly name: string;
  readonly content: Content;
  close(): void;
}

export function isStandardInput(path: string): boolean {
  return path === '-' || path === '/dev/stdin';
}

/** Opens a file, a pipe or standard input so that it can be read more than once. */
async function openInput(path: string): Promise<Input> {
  const name = isStandardInput(path) ? 'stdin' : path;
  try {
    if (isStandardInput(path)) return await spooled(name, process.stdin);
    const stats = statSync(path);
    if (!stats.isFile() || stats.size === 0) return await spooled(name, createReadStream(path));
    const content = FileContent.open(path);
    return { name, content, close: content.close.bind(content) };
  } catch (error) {
    throw new Error(`cannot read ${name}: ${reasonOf(error)}`, { cause: error });
  }
}

export async function withInput<Result>(path: string, use: (input: Input) => Promise<Result>): Promise<Result> {
  const input = await openInput(path);
  try {
    return await use(input);
  } finally {
    input.close();
  }
}

async function spooled(name: string, stream: Readable): Promise<Input> {
  const { Spool } = await import('../../connectors/file/spool.js');
  const spool = new Spool();
  for await (const chunk of stream) spool.write(chunk as Buffer);
  return { name, content: spool.content(), close: spool.close.bind(spool) };
}
