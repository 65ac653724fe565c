// Behind the npm scripts: installs and builds what a fresh clone lacks, then runs the task named on the command line.
// It runs before anything is installed or compiled, so it is plain JavaScript and imports only Node's own modules.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const TSC = 'node_modules/typescript/bin/tsc';
const STOP_SIGNALS = /** @type {const} */ (['SIGINT', 'SIGTERM']);

/** @param {string} message */
const tell = (message) => console.error(message);

/**
 * Runs a program to its end, passing stop signals on. If it fails or was stopped, so does this process.
 * @param {string[]} commandLine
 * @param {import('node:child_process').SpawnOptions} options By default all output goes to standard error.
 */
async function run([command = '', ...args], options = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 2, 2], ...options });
  /** @type {NodeJS.Signals[]} */
  const received = [];
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => {
    received.push(signal);
    child.kill(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  await once(child, 'exit');
  for (const signal of STOP_SIGNALS) process.off(signal, forward);
  const signal = received[0] ?? child.signalCode;
  if (signal) process.exit(128 + constants.signals[signal]);
  if (child.exitCode !== 0) process.exit(child.exitCode);
}

/** @typedef {Record<string, { version?: string, optional?: boolean }>} Packages */

/** @param {string} lockfile */
function packagesIn(lockfile) {
  /** @type {unknown} */
  const content = existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')) : { packages: {} };
  return /** @type {{ packages: Packages }} */ (content).packages;
}

/** Compares versions, not dates: git touches the lockfile without changing it, and `--omit=dev` leaves gaps. */
function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) =>
      path === '' || (installed[path] ? installed[path].version === version : optional),
  );
}

async function install() {
  if (isInstalled()) return;
  tell('Installing dependencies…');
  const { npm_execpath } = process.env;
  await run([
    ...(npm_execpath?.endsWith('npm-cli.js') ? [process.execPath, npm_execpath] : ['npm']),
    'ci',
    ...['--include=dev', '--include=optional', '--ignore-scripts', '--prefer-offline'],
    ...['--no-audit', '--no-fund', '--loglevel=error'],
    // An `npm pack --dry-run` or `npm install --global` around this process hands its settings down.
    ...['--dry-run=false', '--global=false'],
  ]);
}

/** @param {boolean} checkTypes Checking is much of a first build's time, so only `npm run build` does it. */
async function build(checkTypes) {
  if (!existsSync('dist')) tell('Building…');
  await run([process.execPath, TSC, ...(checkTypes ? [] : ['--noCheck'])]);
  chmodSync('dist/ops/cli.js', 0o755);
  // tsc leaves the output of deleted sources behind, and it would be packed.
  for (const file of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    const stem = /^(.*)\.(js|d\.ts)$/.exec(file)?.[1];
    if (stem && !existsSync(`${stem}.ts`) && !existsSync(`${stem}.js`)) rmSync(join('dist', file));
  }
  await run([process.execPath, 'dist/ops/build/main.js']);
}

/**
 * Built modules run in this process, so that signals reach them directly.
 * @param {string} path
 */
async function runBuilt(path) {
  await import(new URL(`../dist/${path}`, import.meta.url).href);
}

/** @type {Record<string, (args: string[]) => Promise<void> | void>} */
const tasks = {
  build: () => undefined,
  prepare: () => undefined,
  start: () => runBuilt('ops/demo/main.js'),
  kafka: () => runBuilt('ops/local/kafka-command.js'),
  bench: () => runBuilt('ops/bench/main.js'),
  rdkafka: () => runBuilt('ops/local/rdkafka-command.js'),
  async test(args) {
    // The tests' own set-up decides what a missing client means, and says so.
    await run([process.execPath, 'dist/ops/local/rdkafka-command.js', '--optional']);
    const reporters = ['--reporter=default', '--reporter=./test/support/closing-line.ts'];
    await run([process.execPath, 'node_modules/vitest/vitest.mjs', 'run', ...reporters, ...args], {
      stdio: 'inherit',
      env: { ...process.env, NODE_ENV: 'test' },
    });
  },
};

const [name = '', ...args] = process.argv.splice(2);
const task = tasks[name];
if (!task) throw new Error(`The tasks are: ${Object.keys(tasks).join(', ')}.`);
process.argv.push(...args);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const { npm_command = '', npm_config_global } = process.env;
if (name === 'prepare' && ['ci', 'install'].includes(npm_command) && !npm_config_global && !existsSync(TSC)) {
  tell('Not building, since this installation leaves out the development dependencies.');
} else {
  await install();
  await build(name === 'build');
  await task(args);
}
