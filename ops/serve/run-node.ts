import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../../schemas/logger.js';
import type { Workspace } from '../../schemas/profile.js';
import { type RunningNode, startNode } from './node.js';
import type { ServeSettings } from './settings.js';
import { untilStopSignal } from './signals.js';

/** A sink or broker that hangs must not keep the process: what is uncommitted is done again at the next start. */
const LONGEST_STOP_MS = 25_000;
/** How long a start may still take once the node has been asked to stop. */
const LONGEST_UNWANTED_START_MS = 2_000;

/** Runs a node for the rest of the process's life: until a signal stops it, or it breaks. */
export async function runNode(
  workspace: Workspace,
  settings: ServeSettings,
  log: Logger,
  whenReady?: (node: RunningNode) => Promise<void>,
): Promise<void> {
  const stopSignal = untilStopSignal();
  const givenUp = stopSignal.then(() => sleep(LONGEST_UNWANTED_START_MS, undefined, { ref: false }));
  const node = await Promise.race([startNode(workspace, settings, log), givenUp]);
  if (!node) {
    log.info({}, 'stopped before it was ready');
    process.exit(0);
  }

  try {
    await Promise.race([whenReady?.(node), stopSignal]);
    const reason = await Promise.race([stopSignal, node.broken]);
    if (reason !== undefined) {
      // Nothing can be committed any more, so an orderly stop would only wait.
      log.error({}, `${reason}: start Creel again, which loses nothing`);
      process.exit(1);
    }
  } finally {
    log.info({}, 'stopping');
    setTimeout(() => {
      log.error({}, 'could not stop in time');
      process.exit(1);
    }, LONGEST_STOP_MS).unref();
    await node.stop();
  }
}
