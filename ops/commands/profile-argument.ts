import { readFileSync } from 'node:fs';
import { bytesOf } from '../../schemas/content.js';
import type { Profile } from '../../schemas/profile.js';
import { loadProfile, type LoadProfileOptions } from '../workspace/load-profile.js';
import { isStandardInput, withInput } from './input.js';

/** All that it takes to load a profile again, even one that came through a pipe. */
export interface ProfileSource extends LoadProfileOptions {
  readonly file: string;
}

/** Reads the profile that a command was given, as a file or on standard input. */
export async function readProfileArgument(path: string, workspaceDir: string | undefined): Promise<ProfileSource> {
  if (isStandardInput(path)) {
    return withInput(path, ({ name, content }) =>
      Promise.resolve({ file: name, workspaceDir, content: bytesOf(content) }),
    );
  }
  try {
    return { file: path, workspaceDir, content: readFileSync(path) };
  } catch {
    // The loader says why, as it does for any file of a workspace.
    return { file: path, workspaceDir };
  }
}

export async function loadProfileArgument(path: string, workspaceDir: string | undefined): Promise<Profile> {
  const source = await readProfileArgument(path, workspaceDir);
  return loadProfile(source.file, source);
}
