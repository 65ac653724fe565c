import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Cost, Measured } from '../measure.js';
import { printCost, printRatio, ratios } from '../report.js';
import type { Rig } from '../rig.js';
import { WORKLOADS, type WorkloadName } from '../workloads.js';

const ORDERS = 100_000;
const START_UP_RUNS = 21;
/** Garbage collection alone moves the peak by about this much from run to run. */
const SAME_MEMORY = 1.15;

function creelConvert(rig: Rig, workload: WorkloadName, orders: number): () => Promise<Cost> {
  const commandLine = [...rig.creel, 'convert', rig.profile(WORKLOADS[workload].profile), rig.input(workload, orders)];
  return () => Measured.run(commandLine, join(rig.dir, 'creel.out'));
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

async function againstPeer(rig: Rig, workload: WorkloadName, must?: number): Promise<void> {
  const orders = rig.sized(ORDERS);
  const [ours, theirs] = [join(rig.dir, 'creel.out'), join(rig.dir, 'peer.out')];
  const peerCommand = [...(await rig.peer()), 'convert', rig.input(workload, orders)];
  const { creel, peer } = await rig.inTurn({
    creel: creelConvert(rig, workload, orders),
    peer: () => Measured.run(peerCommand, theirs),
  });
  if ((await digestOf(ours)) !== (await digestOf(theirs))) throw new Error("Creel's output is not the peer's");
  printCost('creel convert', creel, orders);
  printCost('StAEDI and Jackson', peer, orders);
  printRatio("speed, against the peer's", ratios('seconds', peer, creel), must === undefined ? must : { must });
}

export const convert = (rig: Rig): Promise<void> => againstPeer(rig, 'orders', 3);
export const oneLine = (rig: Rig): Promise<void> => againstPeer(rig, 'one-line');

/** The peer reads EDIFACT only, so these have no ratio. */
export async function formats(rig: Rig): Promise<void> {
  const orders = rig.sized(ORDERS);
  for (const workload of ['x12', 'xml', 'csv'] as const) {
    const { creel } = await rig.inTurn({ creel: creelConvert(rig, workload, orders) });
    printCost(`${workload}, ${Math.round(statSync(rig.input(workload, orders)).size / 1e6)} MB`, creel, orders);
  }
}

export async function scale(rig: Rig): Promise<void> {
  const orders = rig.sized(ORDERS);
  const { small, large } = await rig.inTurn({
    small: creelConvert(rig, 'orders', orders),
    large: creelConvert(rig, 'orders', 10 * orders),
  });
  printCost('creel convert', small, orders);
  printCost('ten times the orders', large, 10 * orders);
  printRatio('time', ratios('seconds', large, small), { must: 11, most: true });
  printRatio('memory', ratios('megabytes', large, small), { must: SAME_MEMORY, most: true });
}

export async function startUp(rig: Rig): Promise<void> {
  const contestants = {
    creel: creelConvert(rig, 'orders', 1),
    node: () => Measured.run([process.execPath, '-e', '0']),
  };
  const { creel, node } = await rig.inTurn(contestants, START_UP_RUNS);
  printCost('creel convert, one order', creel);
  printCost('node -e 0', node);
  printRatio('time', ratios('seconds', creel, node), { must: 5, most: true });
}
