import type { Command } from 'commander';
import { type ServeFlags, addServeFlags, serveSettings } from '../serve/settings.js';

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
  const { runNode } = await import('../serve/run-node.js');
  await runNode(workspace, settings, await createLogger());
}
