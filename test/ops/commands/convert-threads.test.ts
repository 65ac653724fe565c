import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MOST_BYTES_FOR_ONE_THREAD } from '../../../ops/commands/convert/thread-count.js';
import { Turns } from '../../../ops/commands/convert/turns.js';
import { interchange, ROOT, scratch } from '../scratch.js';

const CLI = join(ROOT, 'dist/ops/cli.js');

/** `meet` holds the main thread until another has been called, so that both take part however slow the machine. */
const MODULE = `
import { existsSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
const { MEET, CRASH } = process.env;
if (CRASH === 'load' && !isMainThread) throw new Error('only for the main thread');
let met = false;
export const functions = {
  meet(value) {
    if (!met && !isMainThread) writeFileSync('met', '');
    while (!met && MEET && !existsSync('met')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    if (CRASH === 'exit' && !isMainThread) process.exit(0);
    met = true;
    return value;
  },
};`;

const RECORDS = 4000;
const PADDING = 'x'.repeat(Math.ceil(MOST_BYTES_FOR_ONE_THREAD / RECORDS) + 1000);

const rows = fc.sample(fc.record({ kind: fc.nat(60), quantity: fc.nat(999), padding: fc.nat(1000) }), {
  seed: 5,
  numRuns: RECORDS,
  unbiased: true,
});
const orders = rows.map(({ kind, quantity, padding }, index) => ({
  kind,
  number: `Müsli-${index}`,
  quantity: kind === 0 ? `${quantity}x` : String(quantity),
  note: PADDING.slice(padding),
}));

/** With wrong counts, lost trailers, stray segments, and envelopes that end and start among the messages. */
function edifact(sloppy: boolean) {
  const header = "UNB+UNOW:4+SENDER+RECEIVER+20260312:0915+42'\n";
  const messages = orders.map(({ kind, number, quantity, note }, index) => {
    const body = `UNH+${index}+ORDERS:D:96A:UN'\nBGM+220+${number}'\nFTX+AAI+++?'${note}'\nQTY+21:${sloppy ? quantity : 1}'\n`;
    const trailer = `UNT+5+${index}'\n`;
    const quirks = [trailer, `UNT+9+${index}'`, '', `${trailer}DTM+1'\r\n`, `${trailer}UNZ+1+42'\n${header}`];
    return body + ((sloppy ? quirks[kind] : undefined) ?? trailer);
  });
  return `${header}${messages.join('')}UNZ+${RECORDS}+42'\n`;
}

const EDI_MAP = 'map: { number: =meet(BGM.2), quantity: =number(QTY.1.2) }\n';
const EDI_PROFILE = `parse: { edifact: {} }\n${EDI_MAP}`;
const TREE_MAP = 'map: { number: =meet(order.number), quantity: =number(order.quantity) }\n';

function workspace(profile: string, document: string) {
  const dir = scratch({ 'creel.yaml': 'modules: [meet.mjs]\n', 'meet.mjs': MODULE, 'p.yaml': profile, document });
  const met = () => existsSync(join(dir, 'met'));
  function convert(workers: number, { args = ['p.yaml', 'document'], input = '', env = {} } = {}) {
    rmSync(join(dir, 'met'), { force: true });
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, 'convert', ...args, '--all-faults'], {
      cwd: dir,
      input,
      env: { ...process.env, CREEL_WORKERS: String(workers), MEET: workers > 1 ? '1' : '', ...env },
      maxBuffer: 1 << 28,
      timeout: 50_000,
    });
    const digest = createHash('sha256').update(stdout).digest('hex');
    return { status, bytes: stdout.length, digest, stderr: stderr.toString() };
  }
  return { dir, met, convert };
}

describe('several threads give the bytes, faults and status of one', () => {
  const xml = () =>
    orders.map((o) => `<order><number>${o.number}</number><quantity>${o.quantity}</quantity><n>${o.note}</n></order>`);
  const csv = () => orders.map((o) => `${o.number},${o.quantity},${o.note}\n`);

  test.each([
    ['sloppy EDIFACT', EDI_PROFILE, () => edifact(true), 1],
    ['a detected format', EDI_MAP, () => edifact(true), 1],
    ['together', `${EDI_PROFILE}together: true\nrender: { xml: {} }\n`, () => edifact(false), 0],
    ['XML', `parse: { xml: { records: all.order } }\n${TREE_MAP}`, () => `<all>${xml().join('\n')}</all>`, 1],
    [
      'CSV',
      'parse: { csv: { rows: 3 } }\nmap: { number: =meet(row.number), sum: "=sum(row, number(quantity))" }\n',
      () => `number,quantity,note\n${csv().join('')}`,
      1,
    ],
  ])('for %s', (_, profile, document, status) => {
    const { convert, met } = workspace(profile, document());
    const alone = convert(1);
    expect([alone.status, alone.bytes > 10_000, met()]).toEqual([status, true, false]);
    expect(convert(3)).toEqual(alone);
    expect(met()).toBe(true);
  });

  test('with the profile or the document on standard input', () => {
    const document = edifact(false);
    const { convert, met } = workspace(EDI_PROFILE, document);
    const alone = convert(1);
    expect(alone).toMatchObject({ status: 0, stderr: '' });
    expect([convert(2, { args: ['-', 'document'], input: EDI_PROFILE }), met()]).toEqual([alone, true]);
    expect([convert(2, { args: ['p.yaml', '-'], input: document }), met()]).toEqual([alone, true]);
  });

  test('for a file that is cut off', () => {
    const { convert } = workspace(EDI_PROFILE, edifact(true).slice(0, -30));
    const alone = convert(1);
    expect(alone).toMatchObject({ status: 1, bytes: 0, stderr: expect.stringContaining('UNZ') });
    expect(convert(3)).toEqual(alone);
  });

  test('with a module that only the main thread can load', () => {
    const { convert } = workspace(EDI_PROFILE, edifact(false));
    expect(convert(2, { env: { CRASH: 'load', MEET: '' } })).toEqual({ ...convert(1), status: 0 });
  });
});

test('a thread that ends early is an error', () => {
  expect(workspace(EDI_PROFILE, edifact(false)).convert(2, { env: { CRASH: 'exit' } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the output is not complete'),
  });
});

test('the threads stop when the reader leaves', async () => {
  const { dir } = workspace('parse: { edifact: {} }\nmap: { note: =meet(FTX.4) }\n', edifact(false));
  const env = { ...process.env, MEET: '1' };
  const child = spawn(process.execPath, [CLI, 'convert', 'p.yaml', 'document', '--workers', '2'], { cwd: dir, env });
  const [errors, exit] = [text(child.stderr), once(child, 'exit')];
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([await exit, await errors]).toEqual([[0, null], '']);
});

test('a thread waits while too much output is held', async () => {
  const turns = new Turns();
  const weight = turns.hold({ results: [PADDING.repeat(RECORDS)], faults: [], warnings: [] });
  const code = `const { parentPort, workerData: { module, memory } } = require('node:worker_threads');
    import(module).then(({ Turns }) => {
      const turns = new Turns(memory);
      parentPort.postMessage(turns.isFull);
      turns.waitForRoom(2);
      parentPort.postMessage(turns.isFull);
    });`;
  const workerData = { module: join(ROOT, 'dist/ops/commands/convert/turns.js'), memory: turns.memory };
  const thread = new Worker(code, { eval: true, workerData });
  expect(await once(thread, 'message')).toEqual([true]);
  turns.release(weight);
  expect(await once(thread, 'message')).toEqual([false]);
});

test('a small file starts no thread, and a bad count is refused', () => {
  const { convert, met } = workspace(EDI_PROFILE, interchange(['1', '2']));
  expect([convert(4, { env: { MEET: '' } }).status, met()]).toEqual([0, false]);
  expect(convert(0)).toMatchObject({ status: 2, stderr: expect.stringContaining('CREEL_WORKERS: expected') });
  expect(convert(1, { args: ['p.yaml', 'document', '--workers', 'all'] }).stderr).toContain('--workers: expected');
});
