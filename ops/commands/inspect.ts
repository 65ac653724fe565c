import { basename } from 'node:path';
import { Router } from '../../processors/inspect/router.js';
import type { Profile } from '../../schemas/profile.js';
import { isWorkspace } from '../workspace/workspace-files.js';
import { Diagnostics } from './diagnostics.js';
import { isStandardInput, withInput } from './input.js';
import { print } from './output.js';

/** `creel inspect`. It gives the exit status. */
export async function inspect(file: string, workspaceDir: string | undefined): Promise<number> {
  const router = new Router(await profilesOf(workspaceDir));
  return withInput(file, async ({ name, content }) => {
    const steps = router.route(content, isStandardInput(file) ? undefined : basename(file));
    let step = steps.next();
    while (!step.done) step = steps.next();
    const { format = null, envelope, routes, rejected } = step.value;

    const profiles = routes.map(({ profile }) => profile.name);
    const report = { format, ...envelope, profile: profiles[0] ?? null, ...(profiles.length > 1 && { profiles }) };
    await print(`${JSON.stringify(report)}\n`);

    // That no profile takes the document is an answer, not a fault.
    const faults = rejected?.within({ file: name }).faults.filter(({ code }) => code !== 'no-profile') ?? [];
    const diagnostics = new Diagnostics({ allFaults: true });
    diagnostics.report({ faults, warnings: [] });
    return diagnostics.finish();
  });
}

async function profilesOf(workspaceDir: string | undefined): Promise<readonly Profile[]> {
  if (workspaceDir === undefined && !isWorkspace('.')) return [];
  const { loadWorkspace } = await import('../workspace/load-workspace.js');
  return (await loadWorkspace(workspaceDir ?? '.')).profiles;
}
