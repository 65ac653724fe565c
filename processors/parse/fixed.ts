import { z } from 'zod';
import { defineParser } from '../../schemas/define.js';
import { positionOption } from './layout/field-options.js';
import { fixedLayoutOptions } from './layout/options.js';
import { textOptions } from './text/text-options.js';

export const fixedParser = defineParser({
  kind: 'fixed',
  summary: 'Reads fixed-width lines by a layout, with several types of line, nested or not.',
  options: z.strictObject({
    ...fixedLayoutOptions,
    rows: z.int().min(1).optional().describe('Makes a record of each block of this many lines, nested ones aside.'),
    lineLength: positionOption.optional().describe('The length of every line, for a file without line breaks.'),
    positions: z.enum(['characters', 'bytes']).default('characters').describe('What positions and lengths count.'),
    ...textOptions,
  }),
  create: async (options) => (await import('./layout/fixed-parser.js')).createFixedParser(options),
});
