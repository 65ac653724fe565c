import { parentPort, workerData } from 'node:worker_threads';
import { FileContent } from '../../../connectors/file/file-content.js';
import { Rejection } from '../../../schemas/fault.js';
import type { Profile } from '../../../schemas/profile.js';
import { loadProfile } from '../../workspace/load-profile.js';
import type { Job, Report } from './crew.js';
import { type Piece, Share } from './share.js';
import { Turns } from './turns.js';

function report(message: Report, transfer: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, transfer);
}

/** Small buffers lie in a pool, which must stay here. */
function ownMemoryOf({ step }: Piece): ArrayBuffer[] {
  return step.results.flatMap((result) =>
    typeof result !== 'string' && result.length === result.buffer.byteLength ? [result.buffer as ArrayBuffer] : [],
  );
}

async function takeTurns(profile: Profile, { descriptor, size, place, memory }: Job): Promise<void> {
  const { parser } = profile;
  const content = new FileContent(descriptor, size);
  const turns = new Turns(memory);
  const share = new Share(profile, place, turns);
  for (const records of parser.readUnchecked?.(content, share.wants) ??
    (await parser.read(content, undefined, share.wants))) {
    // The main thread finds the same, and says so.
    if (records instanceof Rejection) return;
    if (records.length === 0) continue;
    turns.waitForRoom(share.turn);
    const piece = share.meet(records);
    if (piece) report(piece, ownMemoryOf(piece));
  }
}

const job = workerData as Job;
// Some modules load only in the main thread, which then takes all the turns.
const profile = await loadProfile(job.source.file, job.source).catch(() => undefined);
if (profile) await takeTurns(profile, job);
report('done');
