import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { type ServeFlags, addServeFlags, serveSettings } from '../serve/settings.js';

/** A sink or broker that hangs must not keep the process: what is uncommitted is done again at the next start. */
const LONGEST_STOP_MS = 25_000;
/** How long a start may go on after the request to stop. It may be waiting for a server that never answers. */
const LONGEST_UNWANTED_START_MS = 2_000;

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('run the pipeline')
    .argument('[dir]', 'the workspace (the current folder)')
    .option('--workspace <dir>', 'the same as [dir]')
    .addHelpText('after', '\nEach flag has a twin in the environment: --kafka-brokers is CREEL_KAFKA_BROKERS.');
  addServeFlags(command).action((dir: string | undefined, flags: Partial<ServeFlags> & { workspace?: string }) =>
    serve(dir ?? flags.workspace ?? process.env.CREEL_WORKSPACE ?? '.', flags),
  );
}

async function serve(dir: string, flags: Partial<ServeFlags>): Promise<void> {
  const settings = serveSettings(flags, dir);
  const { loadWorkspace } = await import('../workspace/load-workspace.js');
  const workspace = await loadWorkspace(dir);
  const { createLogger } = await import('../serve/logger.js');
  const { startNode } = await import('../serve/node.js');
  const { untilStopSignal } = await import('../serve/signals.js');

  const log = await createLogger();
  const stopSignal = untilStopSignal();
  const givenUp = stopSignal.then(() => sleep(LONGEST_UNWANTED_START_MS, undefined, { ref: false }));
  const node = await Promise.race([startNode(workspace, settings, log), givenUp]);
  if (!node) {
    log.info({}, 'stopped before it was ready');
    process.exit(0);
  }

  const reason = await Promise.race([stopSignal, node.broken]);
  if (reason !== undefined) {
    // Nothing can be committed any more, so an orderly stop would only wait.
    log.error({}, `${reason}: start Creel again, which loses nothing`);
    process.exit(1);
  }
  log.info({}, 'stopping');
  setTimeout(() => {
    log.error({}, 'could not stop in time');
    process.exit(1);
  }, LONGEST_STOP_MS).unref();
  await node.stop();
}
