import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { loadWorkspace } from '../workspace/load-workspace.js';
import { WORKSPACE_FILE } from '../workspace/workspace-files.js';
import { isStandardInput } from './input.js';
import { print } from './output.js';
import { loadProfileArgument } from './profile-argument.js';

/** `creel lint`. Problems are thrown, as from any command that loads config. */
export async function lint(argument: string | undefined, workspaceDir: string | undefined): Promise<void> {
  const named = argument ?? workspaceDir ?? '.';
  const path = basename(named) === WORKSPACE_FILE ? dirname(named) : named;
  if (isStandardInput(path) || statSync(path, { throwIfNoEntry: false })?.isFile()) {
    const { name } = await loadProfileArgument(path, workspaceDir);
    await print(`No problems in profile ${name}.\n`);
    return;
  }
  if (argument !== undefined && workspaceDir !== undefined && resolve(path) !== resolve(workspaceDir)) {
    throw new Error('name the workspace once: as the argument, or with --workspace');
  }
  const { name, profiles } = await loadWorkspace(path);
  await print(`No problems in workspace ${name}: ${profiles.length} profile${profiles.length === 1 ? '' : 's'}.\n`);
}
