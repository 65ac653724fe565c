import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { silentLogger } from '../../schemas/logger.js';
import { packageFile } from '../commands/package-files.js';
import { startLocalKafka } from '../local/kafka.js';
import { startLocalPostgres } from '../local/postgres.js';
import { Stopper } from '../serve/stopper.js';
import { buildPeer } from './peer.js';
import { WORKLOADS, type WorkloadName, interchanges, writeWorkload } from './workloads.js';

function once<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}

const QUICK_DIVISOR = 5;

/** What scenarios share. Each part is set up when a scenario first asks for it. */
export class Rig {
  readonly dir = mkdtempSync(join(tmpdir(), 'creel-bench-'));
  readonly creel = [process.execPath, packageFile('dist/ops/cli.js')];
  private readonly stopper = new Stopper(silentLogger);

  constructor(
    readonly runs: number,
    readonly isQuick: boolean,
  ) {
    this.stopper.add(() => rmSync(this.dir, { recursive: true, force: true }));
  }

  readonly peer = once(() => buildPeer(join(this.dir, 'peer')));

  readonly brokers = once(async () => {
    const kafka = await startLocalKafka({ dir: join(this.dir, 'kafka') });
    this.stopper.add(() => kafka.stop());
    return kafka.brokers;
  });

  readonly databaseUrl = once(async () => {
    const postgres = await startLocalPostgres(join(this.dir, 'postgres'), silentLogger);
    this.stopper.add(() => postgres.stop());
    return postgres.url;
  });

  readonly backlog = once(() => interchanges(this.sized(200_000)));

  sized(orders: number): number {
    return this.isQuick ? orders / QUICK_DIVISOR : orders;
  }

  profile(name: string): string {
    return packageFile(`ops/bench/profiles/${name}.yaml`);
  }

  input(workload: WorkloadName, orders: number): string {
    const path = join(this.dir, `${workload}-${orders}`);
    if (!existsSync(path)) writeWorkload(path, WORKLOADS[workload], orders);
    return path;
  }

  workspace(fuse: boolean): string {
    const dir = join(this.dir, fuse ? 'fused' : 'staged');
    mkdirSync(join(dir, 'profiles'), { recursive: true });
    cpSync(this.profile('orders'), join(dir, 'profiles', 'orders.yaml'));
    writeFileSync(join(dir, 'creel.yaml'), `fuse: ${String(fuse)}\n`);
    return dir;
  }

  /** Runs the contestants in turn, as often as asked, and gives each one's results. */
  async inTurn<Name extends string, Result>(
    contestants: Record<Name, () => Promise<Result>>,
    runs = this.runs,
  ): Promise<Record<Name, Result[]>> {
    const names = Object.keys(contestants) as Name[];
    const results = Object.fromEntries(names.map((name) => [name, [] as Result[]])) as Record<Name, Result[]>;
    for (let run = 0; run < runs; run++) for (const name of names) results[name].push(await contestants[name]());
    return results;
  }

  close(): Promise<void> {
    return this.stopper.stop();
  }
}
