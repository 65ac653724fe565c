import { z } from 'zod';
import { defineParser } from '../../schemas/define.js';
import { pdfLimitOptions } from './pdf/limits.js';

export const pdfParser = defineParser({
  kind: 'pdf',
  summary: 'Reads a PDF as one record of numbered lines and form fields.',
  options: z.strictObject({
    strict: z.boolean().default(false).describe('Rejects what would otherwise get a warning.'),
    ...pdfLimitOptions,
  }),
  create: async (options) => (await import('./pdf/pdf-parser.js')).createPdfParser(options),
});
