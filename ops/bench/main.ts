// `npm run bench`: runs Creel beside the hand-coded Java job. docs/performance.md has the method.
import { availableParallelism, cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { installRdkafka } from '../local/rdkafka.js';
import { describeError } from '../serve/logger.js';
import { untilStopSignal } from '../serve/signals.js';
import { Rig } from './rig.js';
import { convert, formats, oneLine, scale, startUp } from './scenarios/convert.js';
import { latency } from './scenarios/latency.js';
import { clients, fused, staged } from './scenarios/stream.js';

const ON_FILES = { convert, 'one-line': oneLine, formats, scale, 'start-up': startUp };
const ON_TOPICS = { staged, fused, clients, latency };
const SCENARIOS = { ...ON_FILES, ...ON_TOPICS };
const RUNS = 3;

const command = new Command('npm run bench --')
  .addArgument(new Argument('[scenarios...]', 'by default, all').choices(['quick', ...Object.keys(SCENARIOS)]))
  .option('--quick', 'a fifth of the orders, and one run of each')
  .option('--runs <count>', `how often each contestant runs (${RUNS})`, (text) => Math.max(1, parseInt(text) || 1))
  .parse();
const flags = command.opts<{ quick?: true; runs?: number }>();
const isQuick = flags.quick ?? command.args.includes('quick');
const named = command.args.filter((name) => name !== 'quick');
const chosen = Object.entries(SCENARIOS).filter(([name]) => named.length === 0 || named.includes(name));

const rig = new Rig(flags.runs ?? (isQuick ? 1 : RUNS), isQuick);

async function runAll(): Promise<void> {
  if (process.platform !== 'linux') throw new Error("the benchmark measures through Linux's /proc");
  if (chosen.some(([name]) => name in ON_TOPICS)) await installRdkafka(console.error);
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model ?? 'unknown make'}, Node ${process.version}`);
  console.log(
    isQuick
      ? 'The quick form: start-up weighs more here, so compare it only with itself.'
      : `Medians of ${rig.runs} runs.`,
  );
  for (const [name, scenario] of chosen) {
    console.log(`\n${name}`);
    await scenario(rig);
  }
}

try {
  await Promise.race([runAll(), untilStopSignal()]);
} catch (error) {
  console.error(describeError(error));
  process.exitCode = 1;
} finally {
  await rig.close();
}
// After a signal, a scenario may still be waiting for what has just been stopped.
process.exit();
