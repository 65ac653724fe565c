import { mkdtemp, open, readFile, readdir, rename, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { Arrivals } from '../../../connectors/file/arrivals.js';
import { createFolderSource, folderOptions } from '../../../connectors/file/folder-source.js';
import { bytesOf } from '../../../schemas/content.js';
import { silentLogger } from '../../../schemas/logger.js';
import { eventually } from '../../support/wait.js';

let dir: string;
let taken: { id: string; name: string | undefined; text: string }[];
let stop: () => Promise<unknown>;

beforeEach(async () => {
  dir = await mkdtemp(join(tmpdir(), 'creel-folder-'));
  taken = [];
  stop = async () => {};
});
afterEach(async () => {
  await stop();
  await rm(dir, { recursive: true });
});

function watch(options = {}, acknowledge = async () => {}) {
  const source = createFolderSource(folderOptions.parse({ dir: '.', settle: '1ms', ...options }), dir, undefined);
  const controller = new AbortController();
  const submit = async (_sequence, documents) => {
    taken.push(
      ...documents.map(({ id, fileName, content }) => ({ id, name: fileName, text: String(bytesOf(content)) })),
    );
    await acknowledge();
  };
  const running = source.run({ submit }, controller.signal, silentLogger);
  stop = () => (controller.abort(), running.catch(() => {}));
  return running;
}

const put = (name: string, text = name) => writeFile(join(dir, name), text);
const expectTaken = (...names: string[]) => eventually(() => expect(taken.map(({ name }) => name)).toEqual(names));
const archived = async () =>
  (await readdir(join(dir, 'archive'), { recursive: true }).catch(() => [])).filter((name) => name.includes('_'));

it('takes files in the order of their arrival, and archives them under their ids', async () => {
  const names = Array.from({ length: 250 }, (_, index) => `order-${index}.edi`);
  for (const name of names) await put(name);
  watch();
  await expectTaken(...names);
  await eventually(async () => expect(await archived()).toHaveLength(250));
  const first = (await archived()).find((path) => path.endsWith(`${taken[0].id}_order-0.edi`))!;
  expect(await readFile(join(dir, 'archive', first), 'utf8')).toBe('order-0.edi');
});

it('leaves temporary names and links alone, and takes a file once it is renamed', async () => {
  for (const name of ['.hidden', 'a.edi.part', 'B.TMP', 'c.edi.filepart', '~$d.csv', 'e~', 'Thumbs.db'])
    await put(name);
  await symlink(join(dir, '.hidden'), join(dir, 'link.edi'));
  await put('witness.edi');
  watch({ ready: 'renamed' });
  await expectTaken('witness.edi');
  await rename(join(dir, 'a.edi.part'), join(dir, 'a.edi'));
  await expectTaken('witness.edi', 'a.edi');
});

it('waits for the marker, and removes it', async () => {
  await put('waiting.edi');
  await put('marked.edi');
  await put('marked.edi.ok');
  watch({ ready: 'marked', marker: '.ok' });
  await expectTaken('marked.edi');
  await put('waiting.edi.ok');
  await expectTaken('marked.edi', 'waiting.edi');
  expect((await readdir(dir)).filter((name) => name.endsWith('.ok'))).toEqual([]);
});

it('does not take a file that changed since the last look, or within the settling time', async () => {
  const scanner = (settle: string) => new Arrivals(folderOptions.parse({ dir, settle }), silentLogger);
  const [quick, patient] = [scanner('1ms'), scanner('1h')];
  for (const text of ['a', 'ab', 'abc']) {
    await put('growing.csv', text);
    expect([await quick.scan(), await patient.scan()]).toEqual([[], []]);
  }
  await eventually(async () => expect(await quick.scan()).toMatchObject([{ name: 'growing.csv', size: 3 }]));
  expect(await patient.scan()).toEqual([]);
});

it.runIf(process.platform === 'linux')('waits for a writer that has stalled with the file open', async () => {
  const upload = await open(join(dir, 'stalled.csv'), 'w');
  await upload.write('first half,');
  await put('witness.csv');
  watch();
  await expectTaken('witness.csv');
  await upload.write('second half');
  await upload.close();
  await expectTaken('witness.csv', 'stalled.csv');
  expect(taken[1].text).toBe('first half,second half');
});

it('archives nothing without an acknowledgement, and submits a claimed file again under its id', async () => {
  await put('order.edi');
  await expect(watch({}, () => Promise.reject(new Error('broker down')))).rejects.toThrow('broker down');
  expect(await archived()).toEqual([]);
  watch();
  await expectTaken('order.edi', 'order.edi');
  expect(taken[1]).toEqual(taken[0]);

  await put('order.edi');
  await expectTaken('order.edi', 'order.edi', 'order.edi');
  expect(taken[2].id).not.toBe(taken[0].id);
});

it.runIf(process.platform === 'linux')('takes names in Latin-1, and the longest ones', async () => {
  await writeFile(Buffer.concat([Buffer.from(`${dir}/`), Buffer.from('Müller.edi', 'latin1')]), 'one');
  await put(`${'ü'.repeat(125)}.edi`, 'two');
  watch();
  await eventually(() =>
    expect(taken.map(({ name }) => name).sort()).toEqual(['Müller.edi', expect.stringMatching(/^ü+~ü+\.edi$/)]),
  );
});
