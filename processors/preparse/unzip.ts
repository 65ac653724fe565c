import { z } from 'zod';
import { definePreparser } from '../../schemas/define.js';
import { sizeOption, textOption } from '../../schemas/options.js';
import { textOptions } from '../parse/text/text-options.js';

export const unzipPreparser = definePreparser({
  kind: 'unzip',
  summary: 'Unpacks a zip or gzip file. Each member goes on as a document.',
  options: z.strictObject({
    members: z
      .union([textOption.transform((pattern) => [pattern]), z.array(textOption).min(1)])
      .optional()
      .describe('Takes only the zip members with one of these names, in any case. `*` and `?` are wildcards.'),
    except: z
      .union([textOption.transform((pattern) => [pattern]), z.array(textOption).min(1)])
      .optional()
      .describe('Leaves out the zip members with one of these names.'),
    nameEncoding: textOptions.encoding.describe('The code page of member names that are not UTF-8, cp437 if left out.'),
    required: z.boolean().default(false).describe('Rejects a document that is not compressed, which else passes.'),
    maxRatio: z.number().min(1).default(1000).describe('How many times its own size an archive may unpack to.'),
    maxSize: sizeOption.prefault('8GB').describe('The most that an archive may unpack to.'),
    maxMembers: z.int().min(1).default(50_000).describe('The most entries that an archive may have.'),
  }),
  create: async (options) => (await import('./unzip/unpack.js')).createUnzip(options),
});
