import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { CASE_FILES, CASES, interchange, QUANTITY_PROFILE, readCase, ROOT, scratch } from './scratch.js';

const CLI = join(ROOT, 'dist/ops/cli.js');

function creel(args: string[], { cwd = CASES, input = '' as string | Buffer, node = [] as string[] } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, CLI, ...args], {
    cwd,
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  expect(stderr).not.toMatch(/^\s+at .+:\d+:\d+/m);
  return { status, stdout, stderr };
}

const lines = (output: string) => output.trimEnd().split('\n');
const ORDER = readCase('input/order.edi');
const TRUNCATED = ORDER.subarray(0, 300);
const many = (count: number, quantity = '1') => Array<string>(count).fill(quantity);

describe('creel', () => {
  test('prints its version and its help', () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(creel(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
    expect(creel(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Exit status') });
  });

  test.each([
    [[], 'Usage'],
    [['prase'], 'Did you mean parse?'],
    [['parse'], 'missing required argument'],
    [['parse', 'missing.edi'], 'cannot read missing.edi: there is no such file'],
    [['parse', 'input'], 'it is a folder'],
    [['convert', 'missing.yaml', '-'], 'missing.yaml  cannot be read'],
    [['convert', '-', '-'], 'not both'],
    [['convert', 'input/order.edi', 'profiles/orders.yaml'], 'the profile comes first'],
    [['inspect', '-', '--workspace', 'missing'], 'no such folder'],
  ])('ends %j with status 2', (args, words) => {
    expect(creel(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(words) });
  });
});

describe('convert', () => {
  test.each(CASE_FILES)('gives the bytes of %s', (profile, input, expected) => {
    const stdout = readCase(`expected/${expected}`).toString();
    expect(creel(['convert', `profiles/${profile}.yaml`, `input/${input}`])).toEqual({ status: 0, stdout, stderr: '' });
  });

  test('reads the document or the profile from standard input', () => {
    const stdout = readCase('expected/order.json').toString();
    expect(creel(['convert', 'profiles/orders.yaml', '/dev/stdin'], { input: ORDER }).stdout).toBe(stdout);
    expect(creel(['convert', '-', 'input/order.edi'], { input: readCase('profiles/orders.yaml') }).stdout).toBe(stdout);
  });

  test('prints nothing of a truncated interchange', () => {
    const result = creel(['convert', 'profiles/orders.yaml', '-'], { input: TRUNCATED });
    expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(/^stdin:\d+/) });
  });

  test('prints all the good records of a large file, and the bad one’s place', () => {
    const cwd = scratch({ 'p.yaml': QUANTITY_PROFILE });
    const { status, stdout, stderr } = creel(['convert', 'p.yaml', '-'], {
      cwd,
      input: interchange([...many(80_000), '12x']),
    });
    expect(status).toBe(1);
    expect(stdout === '{"quantity":1}\n'.repeat(80_000)).toBe(true);
    expect(stderr).toMatch(/^stdin:320004.*record 80001.*"12x" is not a number\n {2}in profile p, field quantity/);
  });

  test('prints all or nothing with together', () => {
    const cwd = scratch({ 'p.yaml': `together: true\n${QUANTITY_PROFILE}` });
    const run = (last: string) =>
      creel(['convert', 'p.yaml', '-'], { cwd, input: interchange([...many(30_000), last]) });
    expect(JSON.parse(run('2').stdout)).toHaveLength(30_001);
    expect(run('x')).toMatchObject({ status: 1, stdout: '' });
  });

  test('loads no server, broker or database library', () => {
    const report =
      "import{createRequire as r}from'node:module';process.on('exit',()=>console.error(Object.keys(r('/').cache).join()))";
    const node = ['--import', `data:text/javascript,${report}`];
    const { stderr } = creel(['convert', 'profiles/orders.yaml', 'input/order.edi'], { node });
    expect(stderr.match(/node_modules\/(express|pg|kafkajs|pino|saxes|xmlbuilder2|papaparse)\//g)).toBeNull();
    const xml = creel(['convert', 'profiles/calculator.yaml', 'input/calculation.xml'], { node });
    expect(xml.stderr).toContain('node_modules/');
  });
});

describe('parse', () => {
  test('goes on after a rejected message', () => {
    const input = interchange(['1', '2', '3']).replace("UNT+4+2'\n", '');
    const { status, stdout, stderr } = creel(['parse', '-'], { input });
    expect(lines(stdout).map((line) => JSON.parse(line).reference)).toEqual(['1', '3']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('record 2')]);
  });

  test('takes an interchange without messages', () => {
    expect(creel(['parse', '-'], { input: interchange([]) })).toMatchObject({ status: 0, stdout: '' });
  });

  test('counts warnings past the first, unless asked for all', () => {
    const input = interchange(many(500), { count: 9 });
    const { status, stderr } = creel(['parse', '-'], { input });
    expect([status, stderr.match(/^warning: /gm)?.length]).toEqual([0, 20]);
    expect(stderr).toContain('480 more warnings');
    expect(creel(['parse', '-', '--all-faults'], { input }).stderr.match(/^warning: /gm)).toHaveLength(500);
  });

  test('ends quietly when its reader leaves', async () => {
    const child = spawn(process.execPath, [
      CLI,
      'parse',
      join(scratch({ 'a.edi': interchange(many(20_000)) }), 'a.edi'),
    ]);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
  });
});

describe('inspect', () => {
  const inspect = (input: string | Buffer, cwd: string, ...flags: string[]) => {
    const { status, stdout } = creel(['inspect', '-', ...flags], { cwd, input });
    return { status, ...JSON.parse(stdout) };
  };

  test('names the format, the envelope and the profile', () => {
    const expected = { status: 0, format: 'edifact', type: 'ORDERS', release: '96A', sender: '4012345000009' };
    expect(inspect(ORDER, CASES)).toMatchObject({ ...expected, profile: 'orders' });
    expect(inspect(ORDER, scratch(), '--workspace', CASES)).toMatchObject({ ...expected, profile: 'orders' });
    expect(inspect(ORDER, scratch())).toMatchObject({ ...expected, profile: null });
  });

  test('tells an unknown document from a broken one', () => {
    expect(inspect('hello', CASES)).toEqual({ status: 0, format: null, profile: null });
    expect(inspect(TRUNCATED, CASES)).toMatchObject({ status: 1, format: 'edifact', profile: null });
  });

  test('lists the profiles of a mixed interchange', () => {
    const taking = (type: string) => `sources: [inbox: { edifact: { type: ${type} } }]`;
    const cwd = scratch({ 'creel.yaml': '', 'profiles/a.yaml': taking('ORDERS'), 'profiles/b.yaml': taking('INVOIC') });
    const input = interchange(['1', '2'], { types: ['INVOIC', 'ORDERS'] });
    expect(inspect(input, cwd)).toMatchObject({ status: 0, profile: 'b', profiles: ['b', 'a'] });
  });
});

describe('lint', () => {
  test('takes a workspace or a profile, and the flags of serve', () => {
    expect(creel(['lint', '--kafka-brokers', 'localhost:9092'])).toEqual({
      status: 0,
      stdout: 'No problems in workspace cases: 3 profiles.\n',
      stderr: '',
    });
    expect(creel(['lint', 'profiles/orders.yaml']).stdout).toBe('No problems in profile orders.\n');
  });

  test.each(['lint', 'serve'])('reports a mistake from %s', (command) => {
    const cwd = scratch({ 'creel.yaml': '', 'profiles/a.yaml': 'render: jsno' });
    const stderr = 'profiles/a.yaml:1:9  unknown renderer "jsno"\n  render: jsno\n          ^^^^ did you mean json?\n';
    expect(creel([command], { cwd })).toEqual({ status: 2, stdout: '', stderr });
  });
});

describe('init', () => {
  test('makes a workspace whose samples convert', () => {
    const cwd = join(scratch(), 'new/demo');
    expect(creel(['init', cwd])).toMatchObject({ status: 0, stdout: expect.stringContaining('creel serve') });
    expect(readdirSync(cwd).sort()).toEqual(['.gitignore', 'creel.yaml', 'profiles', 'samples']);
    expect(creel(['lint'], { cwd }).stdout).toBe('No problems in workspace demo: 3 profiles.\n');
    for (const [profile, input, expected] of CASE_FILES) {
      const { stdout } = creel(['convert', `profiles/${profile}.yaml`, `samples/${input}`], { cwd });
      expect(stdout).toBe(readCase(`expected/${expected}`).toString());
    }
  });

  test('writes nothing if a file is in the way', () => {
    const cwd = scratch({ 'profiles/orders.yaml': 'mine' });
    expect(creel(['init', '.'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('profiles/orders.yaml'),
    });
    expect(readdirSync(cwd, { recursive: true })).toEqual(['profiles', 'profiles/orders.yaml']);
  });

  test('keeps a repository’s own .gitignore', () => {
    const cwd = scratch({ '.gitignore': 'mine' });
    expect(creel(['init', '.'], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, '.gitignore'), 'utf8')).toBe('mine');
  });
});
