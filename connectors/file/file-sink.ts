import { resolve } from 'node:path';
import { z } from 'zod';
import { defineSink } from '../../schemas/define.js';
import { textOption } from '../../schemas/options.js';
import { OutputFolder } from './output-folder.js';

export const fileSink = defineSink({
  kind: 'file',
  summary: 'Writes each output to a file that is named by its id and renamed into place.',
  options: z.strictObject({
    dir: textOption.describe('The folder, relative to the workspace.'),
    extension: textOption
      .refine((extension) => /^\.?\w[\w.-]{0,15}$/.test(extension), { error: 'expected an extension, such as txt' })
      .optional()
      .describe("Replaces the output's own, such as `json`."),
  }),
  create: ({ dir, extension }, { workspaceDir }) =>
    new OutputFolder(resolve(workspaceDir, dir), extension?.replace(/^\./, '')),
});
