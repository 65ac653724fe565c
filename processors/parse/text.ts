import { z } from 'zod';
import { defineParser } from '../../schemas/define.js';
import { textOptions } from './text/text-options.js';

export const textParser = defineParser({
  kind: 'text',
  summary: 'Reads plain text as its lines, in one record or in blocks.',
  options: z.strictObject({
    rows: z.int().min(1).optional().describe('Makes a record of each block of this many lines.'),
    ...textOptions,
  }),
  create: async (options) => (await import('./lines/text-parser.js')).createTextParser(options),
});
