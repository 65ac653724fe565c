import { join, resolve } from 'node:path';
import type { MappingFunction } from '../../processors/map/functions/definition.js';
import type { Component } from '../../schemas/component.js';
import type { Partner } from '../../schemas/partner.js';
import type { Inspector, Preparser } from '../../schemas/processor.js';
import { ConfigFile } from './config-file.js';
import { scalarsOf } from './config-node.js';
import { readPartners } from './partners.js';
import { type ConfigProblem, WorkspaceError } from './workspace-error.js';
import { isWorkspace, WORKSPACE_FILE } from './workspace-files.js';

/** What the user's own modules add. */
export interface Extensions {
  readonly inspectors: readonly Component<Inspector>[];
  readonly preparsers: readonly Component<Preparser>[];
  readonly functions: readonly MappingFunction[];
}

/** What a profile gets from its workspace. */
export interface Surroundings {
  readonly workspaceDir: string;
  readonly partners: readonly Partner[];
  readonly extensions: Extensions;
}

export function bareSurroundings(workspaceDir: string): Surroundings {
  return { workspaceDir, partners: [], extensions: { inspectors: [], preparsers: [], functions: [] } };
}

/** Reads `partners` and `modules` from `creel.yaml`. What is wrong is reported to the file. */
export async function readSurroundings(file: ConfigFile, workspaceDir: string): Promise<Surroundings> {
  const partners = await readPartners(file);
  if (!file.node(['modules'])) return { ...bareSurroundings(workspaceDir), partners };
  const { loadModules } = await import('./modules/load-modules.js');
  return { workspaceDir, partners, extensions: await loadModules(file, workspaceDir) };
}

/**
 * For a command that needs no more of a workspace, so a secret of another key may be unset. A folder without
 * `creel.yaml` has no partners or modules. It throws a {@link WorkspaceError}.
 */
export async function loadSurroundings(dir: string): Promise<Surroundings> {
  if (!isWorkspace(dir)) return bareSurroundings(resolve(dir));
  const file = new ConfigFile(join(dir, WORKSPACE_FILE));
  const surroundings = await readSurroundings(file, resolve(dir));
  const problems = file.problems.filter((problem) => !isUnneededVariable(problem, file));
  if (problems.length > 0) throw new WorkspaceError(problems);
  return surroundings;
}

function isUnneededVariable({ message }: ConfigProblem, file: ConfigFile): boolean {
  const name = /^the environment variable (\w+) is not set$/.exec(message)?.[1];
  const needed = ['partners', 'modules'].flatMap((key) => file.node([key]) ?? []).flatMap(scalarsOf);
  return name !== undefined && !needed.some(({ written }) => written.includes(`\${${name}}`));
}
