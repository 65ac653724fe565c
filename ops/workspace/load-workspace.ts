import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { createFolderSource, folderOptions } from '../../connectors/file/folder-source.js';
import { checkOptions } from '../../schemas/check-options.js';
import { workspaceConfig } from '../../schemas/config.js';
import type { Workspace } from '../../schemas/profile.js';
import { buildProfile } from './build-profile.js';
import { ConfigFile } from './config-file.js';
import { crossCheck } from './cross-checks.js';
import { readSurroundings } from './surroundings.js';
import { type ConfigProblem, WorkspaceError } from './workspace-error.js';
import { enclosingWorkspace, isWorkspace, profileFiles, PROFILES_DIR, WORKSPACE_FILE } from './workspace-files.js';

/** Checks and compiles a workspace, and connects to nothing. It throws a {@link WorkspaceError} with every problem. */
export async function loadWorkspace(dir: string): Promise<Workspace> {
  if (!isWorkspace(dir)) throw new WorkspaceError([notAWorkspace(dir)]);
  const workspaceDir = resolve(dir);
  const file = new ConfigFile(join(dir, WORKSPACE_FILE));
  const settings = file.empty ? {} : await file.settings(workspaceConfig);
  const inbox = await file.build(['inbox'], (value) =>
    createFolderSource(checkOptions(folderOptions, value ?? {}), workspaceDir, undefined),
  );

  const surroundings = await readSurroundings(file, workspaceDir);

  const profilesDir = join(dir, PROFILES_DIR);
  const paths = statSync(profilesDir, { throwIfNoEntry: false })?.isDirectory() ? profileFiles(profilesDir) : [];
  const drafts = await Promise.all(paths.map((path) => buildProfile(new ConfigFile(path), surroundings)));
  crossCheck(drafts, inbox && { file, source: inbox }, workspaceDir);

  const problems = [file, ...drafts.map((draft) => draft.file)].flatMap((each) => each.problems);
  if (paths.length === 0) {
    const suggestion =
      'put a .yaml file here for each kind of document; "creel init DIR" writes examples to start from';
    problems.push({ file: profilesDir, message: 'this workspace has no profile', suggestion });
  }
  if (problems.length > 0) throw new WorkspaceError(problems);
  const profiles = drafts.flatMap(({ profile }) => profile ?? []);
  const { name = basename(workspaceDir), fuse = false, taps = [] } = settings;
  return { name, dir: workspaceDir, inbox, fuse, taps, profiles };
}

function notAWorkspace(dir: string): ConfigProblem {
  const file = join(dir, WORKSPACE_FILE);
  const start = 'name the folder of a workspace, or start one with "creel init DIR"';
  if (!existsSync(dir))
    return { file: dir, message: `there is no such folder, so no ${WORKSPACE_FILE}`, suggestion: start };
  const above = enclosingWorkspace(dir);
  const suggestion = existsSync(join(dir, 'creel.yml'))
    ? `rename creel.yml to ${WORKSPACE_FILE}`
    : above === undefined
      ? start
      : `did you mean the workspace in ${above}?`;
  if (!statSync(dir).isDirectory())
    return { file: dir, message: 'this is a file, but a workspace is a folder', suggestion };
  return { file, message: 'there is no such file, so this folder is not a workspace', suggestion };
}
