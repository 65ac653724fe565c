import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { ConfigError } from '../../schemas/config-error.js';
import type { PollingSource } from '../../schemas/connector.js';
import { defineSource } from '../../schemas/define.js';
import { durationOption, textOption } from '../../schemas/options.js';

export const folderOptions = z.strictObject({
  dir: textOption.describe('The folder to watch, relative to the workspace. Folders inside it are left alone.'),
  archive: textOption.optional().describe('Where files go once the broker has them. By default, `archive` in `dir`.'),
  ready: z
    .enum(['settled', 'renamed', 'marked'])
    .default('settled')
    .describe('When a file without a marker is whole: once it stops changing, once it has its name, or never.'),
  settle: durationOption.prefault('2s').describe('How long a file must stay unchanged to count as settled.'),
  marker: z
    .string()
    .regex(/^[.\w-]+$/, { error: 'expected the end of a file name, such as .ok' })
    .default('.done')
    .describe('`order.edi.done` says that `order.edi` is whole.'),
});

export type FolderOptions = z.output<typeof folderOptions>;

/** Without a profile, this is the inbox, whose files the inspectors route. */
export function createFolderSource(
  options: FolderOptions,
  workspaceDir: string,
  profile: string | undefined,
): PollingSource {
  const dir = resolve(workspaceDir, options.dir);
  const archive = options.archive === undefined ? join(dir, 'archive') : resolve(workspaceDir, options.archive);
  if (archive === dir) {
    throw new ConfigError([{ path: ['archive'], message: 'files archived in the watched folder would be read again' }]);
  }
  return {
    kind: 'poller',
    resource: dir,
    async prepare() {
      await mkdir(dir, { recursive: true });
    },
    async run(intake, signal, log) {
      const { watchFolder } = await import('./watch-folder.js');
      await watchFolder({ ...options, dir, archive, profile }, intake, signal, log);
    },
  };
}

export const fileSource = defineSource({
  kind: 'file',
  summary: 'Takes every file that is dropped in a folder.',
  options: folderOptions,
  create: (options, { workspaceDir, profile }) => createFolderSource(options, workspaceDir, profile),
});
