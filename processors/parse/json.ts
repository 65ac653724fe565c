import { z } from 'zod';
import { defineParser } from '../../schemas/define.js';
import { textOptions } from './text/text-options.js';
import { recordOptions } from './tree/record-options.js';

export const jsonParser = defineParser({
  kind: 'json',
  summary: 'Reads JSON or JSON Lines, whole or record by record, with its numbers exactly as written.',
  options: z.strictObject({
    ...recordOptions,
    lines: z.boolean().optional().describe('Whether each line holds a value, as in JSON Lines. Detected if left out.'),
    ...textOptions,
  }),
  create: async (options) => (await import('./json/json-parser.js')).createJsonParser(options),
});
