import { bytesOf } from '../../schemas/content.js';
import type { Profile } from '../../schemas/profile.js';
import { loadProfile } from '../workspace/load-profile.js';
import { isStandardInput, withInput } from './input.js';

/** Loads the profile that a command was given, as a file or on standard input. */
export function loadProfileArgument(path: string, workspaceDir: string | undefined): Promise<Profile> {
  if (!isStandardInput(path)) return loadProfile(path, { workspaceDir });
  return withInput(path, ({ name, content }) => loadProfile(name, { workspaceDir, content: bytesOf(content) }));
}
