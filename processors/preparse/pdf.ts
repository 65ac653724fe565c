import { z } from 'zod';
import { definePreparser } from '../../schemas/define.js';
import { textOption } from '../../schemas/options.js';
import { pdfLimitOptions } from '../parse/pdf/limits.js';

export const pdfPreparser = definePreparser({
  kind: 'pdf',
  summary: 'Pulls values out of a PDF by the rules in an XML file, and gives them as `key;value` lines.',
  options: z.strictObject({
    rules: z.string().min(1).describe('The rule file, relative to the profile.'),
    profile: textOption.optional().describe('The `Name` of the `Profile` to use, this profile’s name if left out.'),
    required: z.array(textOption).default([]).describe('Keys without a value for which a PDF is rejected.'),
    ...pdfLimitOptions,
  }),
  create: async (options, context) => (await import('./pdf/pdf-preparser.js')).createPdfPreparser(options, context),
});
