import { dirname, resolve } from 'node:path';
import type { Profile } from '../../schemas/profile.js';
import { buildProfile } from './build-profile.js';
import { ConfigFile } from './config-file.js';
import { crossCheck } from './cross-checks.js';
import { loadSurroundings } from './surroundings.js';
import { WorkspaceError } from './workspace-error.js';
import { enclosingWorkspace } from './workspace-files.js';

export interface LoadProfileOptions {
  /** Where its partners, modules and folders are. By default, the workspace around the file, else its folder. */
  readonly workspaceDir?: string | undefined;
  /** The profile's YAML, if it does not come from `file`, which then only names it. */
  readonly content?: Uint8Array | undefined;
}

/** Checks and compiles one profile file, and connects to nothing. It throws a {@link WorkspaceError}. */
export async function loadProfile(file: string, options: LoadProfileOptions = {}): Promise<Profile> {
  const workspaceDir = resolve(options.workspaceDir ?? enclosingWorkspace(dirname(file)) ?? dirname(file));
  const config = new ConfigFile(file, options.content && Buffer.from(options.content));
  const draft = await buildProfile(config, await loadSurroundings(workspaceDir));
  crossCheck([draft], undefined, workspaceDir);
  if (draft.profile === undefined || config.problems.length > 0) throw new WorkspaceError(config.problems);
  return draft.profile;
}
