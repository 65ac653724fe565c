// What a newcomer does first. It all happens in a copy of the checkout, so that other tests keep their dist/.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../ops/local/free-port.js';
import { eventually } from '../support/wait.js';

const SLOW = { timeout: 600_000 };
const ORDER_NUMBER = '"number":"PO-00417"';
const env = {
  // `npm test` puts this checkout's tools on the PATH, and a newcomer has none of them.
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_[a-z]+_|NODE_ENV)/.test(name))),
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => /^npm_config_(registry|cache)/.test(name))),
  PATH: process.env.PATH!.replace(/[^:]*node_modules\/\.bin:/g, ''),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

const scratch = mkdtempSync(join(tmpdir(), 'creel-clone-'));
const clone = join(scratch, 'creel');

const sh = async (cwd: string, line: string) => (await promisify(execFile)('sh', ['-c', line], { cwd, env })).stdout;

function launch(cwd: string, line: string, settings = {}) {
  const child = spawn('sh', ['-c', `exec ${line}`], { cwd, env: { ...env, ...settings }, detached: true });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close');
  onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, 'SIGKILL');
    await ended;
  });
  return {
    pid: child.pid!,
    ended,
    /** Everything printed, once it matches or the process has ended. */
    async printed(pattern: RegExp) {
      await eventually(() => expect(pattern.test(output) || child.exitCode !== null, output).toBe(true), SLOW);
      expect(output).toMatch(pattern);
      return output;
    },
  };
}

beforeAll(async () => {
  const files = (await sh('.', 'git ls-files -z --cached --others --exclude-standard')).split('\0');
  for (const file of files) if (existsSync(file)) cpSync(file, join(clone, file));
  const settings = '-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false';
  await sh(clone, `git init -q && git add -A && git ${settings} commit -qm test`);
});

afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

describe('npm start', SLOW, () => {
  const databaseRuns = () => existsSync(join(clone, '.creel/postgres/data/postmaster.pid'));

  test('installs, builds, shows an order and a line that works, and stops on Ctrl-C', async () => {
    const port = await freePort();
    const demo = launch(clone, 'npm start', { NODE_ENV: 'production', CREEL_PORT: port, CREEL_ADMIN_PORT: 0 });
    const screen = await demo.printed(/Ctrl-C stops it/);
    expect(screen).toContain(ORDER_NUMBER);
    expect(screen).toContain(`:${port}/dw/Request/orders`);
    expect(await sh(clone, /curl .*/.exec(screen)![0])).toContain(ORDER_NUMBER);
    await sh(clone, /cp .*/.exec(screen)![0]);
    const outputs = () => readdirSync(join(clone, 'examples/starter/out')).filter((name) => name.endsWith('.json'));
    await eventually(() => expect(outputs()).toHaveLength(3));
    expect(databaseRuns()).toBe(true);

    process.kill(-demo.pid, 'SIGINT');
    await demo.ended;
    await demo.printed(/Stopped/);
    expect(databaseRuns()).toBe(false);
    expect(await sh(clone, 'git status --porcelain')).toBe('');
  });

  test('takes another port if the default is taken, and stops on SIGTERM to npm alone', async () => {
    // If this fails, something else has the port, which serves as well.
    const squatter = createServer().on('error', () => {});
    squatter.listen(8080, '127.0.0.1');
    onTestFinished(() => void squatter.close());

    const demo = launch(clone, 'npm start');
    const screen = await demo.printed(/Ctrl-C stops it/);
    expect(screen).toContain(ORDER_NUMBER);
    expect(screen).not.toMatch(/:8080\b|Installing/);

    process.kill(demo.pid, 'SIGTERM');
    expect(await demo.ended).toEqual([0, null]);
    expect(databaseRuns()).toBe(false);
  });
});

describe('installed elsewhere', SLOW, () => {
  const sources = {
    'npm pack': async () => join(clone, (await sh(clone, 'npm pack --silent')).trim()),
    'a git URL': async () => `git+file://${clone}`,
  };

  test.each(Object.entries(sources))('from %s: init, convert, serve and a typed import work', async (_, source) => {
    const app = mkdtempSync(join(scratch, 'app-'));
    writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
    await sh(app, `npm install '${await source()}'`);
    expect(readdirSync(join(app, 'node_modules/creel-edi/examples/starter')).sort()).toEqual([
      'creel.yaml',
      'profiles',
      'samples',
    ]);
    expect(existsSync(join(app, 'node_modules/node-rdkafka'))).toBe(false);
    expect(readdirSync(join(app, 'node_modules/creel-edi/dist/bundle')).sort()).toEqual([
      'LICENSES.txt',
      'code-cache',
      'creel.cjs',
    ]);

    const creel = 'node_modules/.bin/creel';
    await sh(app, `${creel} init edi`);
    const converted = await sh(app, `${creel} convert edi/profiles/orders.yaml edi/samples/order.edi`);
    expect(converted).toContain(ORDER_NUMBER);

    const port = await freePort();
    const server = launch(app, `${creel} serve edi --port ${port} --admin-port 0`);
    const body = readFileSync(join(app, 'edi/samples/order.edi'));
    await eventually(async () => {
      const answer = await fetch(`http://127.0.0.1:${port}/dw/Request/orders`, { method: 'POST', body });
      expect(await answer.text()).toBe(converted);
    });
    process.kill(server.pid, 'SIGTERM');
    expect(await server.ended).toEqual([0, null]);

    mkdirSync(join(app, 'source'));
    writeFileSync(
      join(app, 'source/main.ts'),
      `import { readFileSync } from 'node:fs';
      import { convert, loadProfile, type ConvertResult } from 'creel-edi';
      const profile = await loadProfile('edi/profiles/orders.yaml');
      const result: ConvertResult = await convert(profile, readFileSync('edi/samples/order.edi'));
      // @ts-expect-error The types are real ones.
      const wrong: number = result.contentType;
      process.stdout.write(Buffer.concat(result.outputs));`,
    );
    const tsc = join(process.cwd(), 'node_modules/.bin/tsc');
    expect(await sh(app, `'${tsc}' --strict --module nodenext --target es2022 source/main.ts || echo failed`)).toBe('');
    expect(await sh(app, 'node source/main.js')).toBe(converted);
  });
});
