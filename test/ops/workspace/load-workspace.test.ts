import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadWorkspace, WorkspaceError } from '../../../ops/index.js';
import { CASES, scratch } from '../scratch.js';

async function problems(dir: string) {
  const error = await loadWorkspace(dir).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(WorkspaceError);
  return (error as WorkspaceError).problems.map(({ file, line, message, suggestion }) =>
    `${file}:${line} ${message} | ${suggestion}`.replaceAll(`${dir}/`, ''),
  );
}

const INBOX = { 'creel.yaml': 'inbox: { dir: inbox }' };

test('loads a workspace', async () => {
  expect(await loadWorkspace(CASES)).toMatchObject({
    name: 'cases',
    inbox: { resource: join(CASES, 'inbox') },
    profiles: [{ name: 'calculator' }, { name: 'orders' }, { name: 'purchase-orders' }],
  });
});

test('finds profiles in folders, but not hidden files or tests', async () => {
  const skipped = ['.draft.yaml', '.old/c.yaml', 'b.test.yaml', 'notes.txt', 'b.yaml~'].map((name) => [
    `profiles/${name}`,
    '[',
  ]);
  const dir = scratch({
    'creel.yaml': '',
    'profiles/b.yaml': '{}',
    'profiles/acme/a.yml': '{}',
    ...Object.fromEntries(skipped),
  });
  symlinkSync('..', join(dir, 'profiles/acme/up'));
  expect((await loadWorkspace(dir)).profiles.map(({ name }) => name)).toEqual(['a', 'b']);
});

test('reports every problem of every file', async () => {
  const dir = scratch({
    'creel.yaml': 'nmae: a\ninbox: { dri: in }',
    'profiles/a.yaml': 'render: jsno\nsources: [http: { path: x }]',
    'profiles/b.yaml': 'sources: [http: { path: /x }]',
  });
  expect(await problems(dir)).toEqual([
    expect.stringMatching(/^creel.yaml:1 .*did you mean name/),
    expect.stringMatching(/^creel.yaml:2 .*did you mean dir/),
    expect.stringMatching(/^profiles\/a.yaml:1 .*did you mean json/),
    expect.stringMatching(/^profiles\/b.yaml:1 this HTTP path is already used at profiles\/a.yaml:2/),
  ]);
});

test.each([
  ['name: Orders', 'name: orders', 'this profile name is already used at profiles/a.yaml:1'],
  ['sources: [file: { dir: x }]', 'sources: [file: { dir: ./x/ }]', 'this folder is already used at profiles/a.yaml:1'],
  ['{}', 'sources: [file: { dir: inbox }]', 'this folder is already used at creel.yaml:1'],
  ['{}', 'sinks: [file: { dir: inbox }]', 'that the inbox reads'],
  ['{}', 'sinks: [file: { dir: here/inbox }]', 'that the inbox reads'],
])('refuses %j beside %j', async (a, b, words) => {
  const dir = scratch({ ...INBOX, 'profiles/a.yaml': a, 'profiles/b.yaml': b });
  symlinkSync('.', join(dir, 'here'));
  expect(await problems(dir)).toEqual([expect.stringContaining(words)]);
});

test('lets one profile feed another', async () => {
  const dir = scratch({
    ...INBOX,
    'profiles/a.yaml': 'sinks: [file: { dir: x }, topic: { name: t }]',
    'profiles/b.yaml': 'sources: [file: { dir: x }, topic: { name: t }]',
  });
  expect((await loadWorkspace(dir)).profiles).toHaveLength(2);
});

test.each([
  [{}, /not a workspace.*creel init/],
  [{ 'creel.yml': '' }, /rename creel.yml/],
  [INBOX, /no profile.*creel init/],
])('says how to start from %j', async (files, words) => {
  expect(await problems(scratch(files))).toEqual([expect.stringMatching(words)]);
});
