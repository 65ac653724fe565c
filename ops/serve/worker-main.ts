// The program of a worker process. See `Worker`.
import { getPriority, setPriority } from 'node:os';
import { loadWorkspace } from '../workspace/load-workspace.js';
import { createLogger, describeError } from './logger.js';
import { planOf, startShare } from './start-share.js';
import { Stopper } from './stopper.js';
import type { Order, Report } from './workers.js';

/** A backlog yields the processor to waiting callers, and to the broker if that shares the machine. */
const NICER_BY = 10;
const NICEST = 19;

setPriority(Math.min(getPriority() + NICER_BY, NICEST));
// A terminal signals the whole process group, but the node decides the order in which its parts stop.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
process.on('disconnect', () => process.exit(1));
// The node may have ended while this module was loading.
if (!process.connected) process.exit(1);

let stopper: Stopper | undefined;

function report(what: Report, then?: () => void): void {
  process.send?.(what, undefined, undefined, then);
}

async function obey(order: Order): Promise<void> {
  if (order.kind === 'stop') {
    // One that is still starting has nothing in hand.
    await stopper?.stop();
    process.exit(0);
  }
  const log = await createLogger();
  const started = new Stopper(log);
  await startShare(
    planOf(await loadWorkspace(order.workspaceDir), order.settings, false),
    order.settings,
    log,
    started,
  );
  stopper = started;
  report({ kind: 'ready' });
}

process.on('message', (order: Order) => {
  obey(order).catch((error: unknown) =>
    report({ kind: 'failed', reason: describeError(error) }, () => process.exit(2)),
  );
});
