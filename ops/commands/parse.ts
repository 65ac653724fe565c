import { eachRecord } from '../../processors/convert.js';
import { createDetectingParser } from '../../processors/parse/detecting-parser.js';
import type { Partner } from '../../schemas/partner.js';
import type { ReportFlags } from './diagnostics.js';
import { withInput } from './input.js';
import { printSteps } from './print-steps.js';

/** `creel parse`. It gives the exit status. */
export async function parse(file: string, flags: ReportFlags & { readonly workspace?: string }): Promise<number> {
  const parser = createDetectingParser(flags.workspace === undefined ? [] : await partnersOf(flags.workspace));
  return withInput(file, ({ name, content }) => {
    const steps = eachRecord(parser, { content, fileName: name }, {}, (record) => record.json());
    return printSteps(steps, flags, '\n');
  });
}

async function partnersOf(workspaceDir: string): Promise<readonly Partner[]> {
  const { isWorkspace } = await import('../workspace/workspace-files.js');
  if (!isWorkspace(workspaceDir)) throw new Error(`${workspaceDir} is not a workspace: it has no creel.yaml`);
  const { loadSurroundings } = await import('../workspace/surroundings.js');
  return (await loadSurroundings(workspaceDir)).partners;
}
