// It all happens in a copy of dist/, which is changed as a compiler or a bad disk would change it.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { CASES, readCase, ROOT, scratch } from '../scratch.js';

const copy = mkdtempSync(join(tmpdir(), 'creel-bundle-'));
const ORDER = join(CASES, 'input/order.edi');
const CONVERT = ['convert', join(CASES, 'profiles/orders.yaml'), ORDER];
const CONVERTED = { status: 0, stdout: readCase('expected/order.json').toString(), stderr: '' };

function node(args: string[], settings = {}) {
  const env = { ...process.env, CREEL_DEBUG: '', ...settings };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: copy, env, encoding: 'utf8' });
  return { status, stdout, stderr };
}

const creel = (args: string[], settings = {}) => node(['dist/ops/cli.js', ...args], settings);
const build = () => expect(node(['dist/ops/build/main.js'])).toEqual({ status: 0, stdout: '', stderr: '' });
const ask = (question: string) =>
  node(['-e', `import('./dist/ops/build/load-bundle.js').then((m) => console.log(m.${question}))`]).stdout.trim();

function change(path: string, edit: (content: Buffer) => Buffer | string) {
  const before = readFileSync(join(copy, path));
  writeFileSync(join(copy, path), edit(before));
  onTestFinished(() => writeFileSync(join(copy, path), before));
}

const reworded = (content: Buffer) => content.toString().replace('Exit status', 'Exit STATUS');

beforeAll(() => {
  for (const path of ['dist', 'package.json', 'tsconfig.json']) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true, filter: (file) => !/\.d\.ts$|bundle$/.test(file) });
  }
  for (const path of ['node_modules', 'examples']) symlinkSync(join(ROOT, path), join(copy, path));
  build();
});

afterAll(() => rmSync(copy, { recursive: true, force: true }));

test('a build leaves a current bundle, compiled code and the licences', () => {
  expect([ask('isBundleCurrent()'), ask('loadBundle().usesCodeCache')]).toEqual(['true', 'true']);
  expect(creel(CONVERT)).toEqual(CONVERTED);

  const script = readFileSync(join(copy, 'dist/bundle/creel.cjs'), 'utf8');
  const licences = readFileSync(join(copy, 'dist/bundle/LICENSES.txt'), 'utf8');
  const names = (text: string, pattern: RegExp) => new Set([...text.matchAll(pattern)].map((match) => match[1]));
  expect(names(licences, /^=== (\S+)/gm)).toEqual(names(script, /^\/\/ \S*node_modules\/([^/]+)/gm));
  expect(names(script, /zod\/v4\/locales\/(?!index)(\w+)/g)).toEqual(new Set(['en']));
});

test.each<[string, (content: Buffer) => Buffer]>([
  ['empty', () => Buffer.alloc(0)],
  ['cut off', (content) => content.subarray(0, 100_000)],
  ['damaged', (content) => Buffer.from(content).fill(0, 1000, 200_000)],
])('does without compiled code that is %s', (_, edit) => {
  change('dist/bundle/code-cache', edit);
  expect(creel(CONVERT)).toEqual(CONVERTED);
});

test('does without compiled code that V8 refuses', () => {
  expect(node(['--no-opt', 'dist/ops/cli.js', ...CONVERT])).toEqual(CONVERTED);
});

test('does not run the compiled code of another script of the same length', () => {
  change('dist/bundle/creel.cjs', reworded);
  expect(creel(['--help']).stdout).toContain('Exit STATUS');
});

test('loads a user’s module, and knows a rejection by the library’s own copy', () => {
  const dir = scratch({
    'creel.yaml': 'modules: own.mjs',
    'own.mjs': `import { reject } from ${JSON.stringify(join(copy, 'dist/ops/index.js'))};
      export const functions = await Promise.resolve({ refuse: (number) => reject('not ' + number) });`,
    'profiles/p.yaml': 'parse: edifact\nmap: { number: =refuse(BGM.2) }',
  });
  const { status, stderr } = creel(['convert', join(dir, 'profiles/p.yaml'), ORDER]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('not PO-00417')]);
  expect(stderr).not.toContain('failed');
});

test('names the modules in a stack trace under CREEL_DEBUG', () => {
  expect(creel(['convert', '-', '-'], { CREEL_DEBUG: '1' }).stderr).toMatch(/dist\/ops\/commands\/convert\.js:\d+/);
});

test('gives way to a module that was compiled later, until the next build', () => {
  change('dist/ops/commands/program.js', reworded);
  expect([ask('isBundleCurrent()'), creel(['--help']).stdout]).toEqual(['false', expect.stringContaining('STATUS')]);
  build();
  expect([ask('isBundleCurrent()'), creel(['--help']).stdout]).toEqual(['true', expect.stringContaining('STATUS')]);
});
