import { z } from 'zod';
import { defineParser } from '../../schemas/define.js';
import { fieldsOption } from './layout/field-options.js';
import { textOptions } from './text/text-options.js';

const segments = z.record(z.string(), fieldsOption);

export const idocParser = defineParser({
  kind: 'idoc',
  summary: 'Reads SAP IDocs, flat or as XML, one record for each IDoc.',
  options: z.strictObject({
    layout: z
      .union([z.string(), segments])
      .optional()
      .describe('The fields of each type of segment, or a YAML file that holds them, relative to the profile.'),
    ...textOptions,
  }),
  async create({ layout = {}, ...options }, { profileDir, partners }) {
    const [{ createIdocParser }, { compileLayout }] = await Promise.all([
      import('./idoc/idoc-parser.js'),
      import('./idoc/layout.js'),
    ]);
    const fields =
      typeof layout === 'string'
        ? await (await import('./idoc/layout-file.js')).readLayoutFile(layout, profileDir, segments)
        : layout;
    return createIdocParser({ ...options, partners, layout: compileLayout(fields) });
  },
});
