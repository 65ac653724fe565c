import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';

export interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  /** The peak resident memory of each process, added up. */
  readonly megabytes: number;
}

const SAMPLE_MS = 50;
const TICKS_PER_SECOND = 100;
const KEPT_LOG = 20_000;

function proc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    // The process has just ended.
    return '';
  }
}

/** The CPU time that a process has used itself, or that its ended children have. */
function cpuSecondsOf(pid: number | 'self', whose: 'own' | 'children'): number {
  const fields = proc(`${pid}/stat`)
    .replace(/^.*\) /, '')
    .split(' ');
  const [user = 0, system = 0] = fields.slice(whose === 'own' ? 11 : 13).map(Number);
  return (user + system) / TICKS_PER_SECOND;
}

function family(pid: number): number[] {
  return [pid, ...proc(`${pid}/task/${pid}/children`).split(' ').filter(Boolean).map(Number).flatMap(family)];
}

/** A program whose time, CPU time and memory are followed, with those of its children, through Linux's /proc. */
export class Measured {
  log = '';
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private readonly peaks = new Map<number, number>();
  private readonly startedAt = performance.now();

  constructor(
    private readonly commandLine: readonly string[],
    outputFile = '/dev/null',
  ) {
    const [command = '', ...args] = commandLine;
    // Node reads extra certificates at every start, which would flatter the ratio to an empty script.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(NODE_EXTRA_CA_CERTS|CREEL_(?!CACHE_DIR))/.test(name)),
    );
    const output = openSync(outputFile, 'w');
    this.child = spawn(command, args, { stdio: ['ignore', output, 'pipe'], env });
    closeSync(output);
    this.child.stderr?.on('data', (text: Buffer) => (this.log = (this.log + text.toString()).slice(-KEPT_LOG)));
    const sampler = setInterval(() => this.sample(), SAMPLE_MS);
    this.ended = once(this.child, 'close').finally(() => clearInterval(sampler));
  }

  /** Runs a program to its end. No other child of this process may end meanwhile. */
  static async run(commandLine: readonly string[], outputFile?: string): Promise<Cost> {
    const before = cpuSecondsOf('self', 'children');
    const program = new Measured(commandLine, outputFile);
    await program.ended;
    const cost = program.costWith(cpuSecondsOf('self', 'children') - before);
    if (program.child.exitCode !== 0) throw program.failure();
    return cost;
  }

  /** What a server has cost so far. It throws if the server has ended. */
  costSoFar(): Cost {
    if (this.child.exitCode !== null || this.child.signalCode !== null) throw this.failure();
    return this.costWith(this.sample().reduce((sum, pid) => sum + cpuSecondsOf(pid, 'own'), 0));
  }

  async stop(): Promise<void> {
    this.child.kill('SIGTERM');
    await this.ended;
  }

  private costWith(cpuSeconds: number): Cost {
    const kilobytes = [...this.peaks.values()].reduce((sum, peak) => sum + peak, 0);
    return { seconds: (performance.now() - this.startedAt) / 1000, cpuSeconds, megabytes: (kilobytes * 1024) / 1e6 };
  }

  private sample(): number[] {
    const pids = this.child.pid === undefined ? [] : family(this.child.pid);
    for (const pid of pids) {
      const peak = /VmHWM:\s*(\d+)/.exec(proc(`${pid}/status`))?.[1];
      if (peak) this.peaks.set(pid, Number(peak));
    }
    return pids;
  }

  private failure(): Error {
    return new Error(`${this.commandLine[0] ?? ''} ended with ${String(this.child.exitCode)}:\n${this.log}`);
  }
}
