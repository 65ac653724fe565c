import { randomUUID } from 'node:crypto';
import { mkdtemp, readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { OutputFolder } from '../../../connectors/file/output-folder.js';
import { MemoryContent } from '../../../schemas/content.js';

let dir: string;
beforeEach(async () => void (dir = await mkdtemp(join(tmpdir(), 'creel-out-'))));
afterEach(() => rm(dir, { recursive: true }));

const output = (id: string, content = new MemoryContent(Buffer.from(`text of ${id}`), 3)) =>
  ({ id, content, extension: 'json', profile: 'orders', key: null, traceparent: '' }) as const;

it('writes a repeated output once', async () => {
  const folder = new OutputFolder(dir, undefined);
  await folder.write([output('a.1'), output('a.2'), output('a.1')]);
  await folder.write([output('a.2')]);
  expect(await readdir(dir)).toEqual(['a.1.json', 'a.2.json']);
  expect(await readFile(join(dir, 'a.2.json'), 'utf8')).toBe('text of a.2');
});

it('leaves no part of a file when writing fails', async () => {
  const broken = new MemoryContent(Buffer.alloc(0));
  broken.chunks = function* () {
    yield Buffer.from('half');
    throw new Error('disk full');
  };
  await expect(new OutputFolder(dir, 'txt').write([output('a'), output('b', broken)])).rejects.toThrow('disk full');
  expect(await readdir(dir)).toEqual([]);
});

it('clears its own unfinished files, and nobody else’s', async () => {
  await writeFile(join(dir, `.creel-${randomUUID()}.tmp`), 'half');
  await writeFile(join(dir, '.other.tmp'), 'theirs');
  await new OutputFolder(dir, undefined).open();
  expect(await readdir(dir)).toEqual(['.other.tmp']);
});
