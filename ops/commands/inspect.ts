import { basename } from 'node:path';
import { finish } from '../../processors/inspect/document.js';
import { Explainer, type Explanation } from '../../processors/inspect/explainer.js';
import { Router } from '../../processors/inspect/router.js';
import type { Profile } from '../../schemas/profile.js';
import { isWorkspace } from '../workspace/workspace-files.js';
import { Diagnostics } from './diagnostics.js';
import { isStandardInput, withInput } from './input.js';
import { print } from './output.js';

export interface InspectFlags {
  readonly workspace?: string | undefined;
  readonly explain?: boolean | undefined;
}

/** `creel inspect`. It gives the exit status. */
export async function inspect(file: string, flags: InspectFlags): Promise<number> {
  const known = await profilesOf(flags.workspace);
  const router = new Router(known);
  return withInput(file, async ({ name, content }) => {
    const explainer = flags.explain ? new Explainer(known) : undefined;
    const fileName = isStandardInput(file) ? undefined : basename(file);
    const { format = null, envelope, routes, rejected } = finish(router.route(content, fileName, explainer));
    const explanations = explainer?.explanations();

    const profiles = routes.map(({ profile }) => profile.name);
    const report = {
      format,
      ...envelope,
      details: undefined,
      profile: profiles[0] ?? null,
      ...(profiles.length > 1 && { profiles }),
      explain: explanations?.flatMap(({ messages, verdicts }) => verdicts.map((verdict) => ({ ...verdict, messages }))),
    };
    await print(`${JSON.stringify(report)}\n`);
    if (explanations) process.stderr.write(explanations.map(readable).join('\n'));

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

function readable({ subject, messages, verdicts }: Explanation): string {
  const width = Math.max(...verdicts.map(({ profile }) => profile.length));
  const lines = verdicts.map(
    ({ profile, matched, reason }) => `  ${matched ? 'yes' : 'no '}  ${profile.padEnd(width)}  ${reason}\n`,
  );
  const count = messages && messages.count > 1 ? ` (${messages.count} messages)` : '';
  return `${subject}${count}\n${lines.join('') || '  there is no profile to ask; name a workspace with --workspace\n'}`;
}
