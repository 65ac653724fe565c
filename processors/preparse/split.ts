import { z } from 'zod';
import { definePreparser } from '../../schemas/define.js';
import { textOption } from '../../schemas/options.js';
import { patternOption } from '../patterns/pattern.js';

export const splitPreparser = definePreparser({
  kind: 'split',
  summary: 'Cuts a file into blocks of rows, each of which goes on by itself.',
  options: z.strictObject({
    rows: z.int().min(1).describe('The number of rows in a block. Blank lines and a header do not count.'),
    expression: patternOption
      .optional()
      .describe('Puts off each cut until a row matches this regular expression. That row starts the next block.'),
    filter: patternOption.optional().describe('Leaves out the rows that do not match this regular expression.'),
    header: textOption
      .refine((line) => /^[^\r\n]+$/.test(line), { error: 'expected one line of text' })
      .optional()
      .describe('A line to put on top of each block. For CSV it is the header row of a file that has none.'),
    eol: z
      .enum(['lf', 'crlf', 'cr'])
      .optional()
      .describe('What ends a line in a file that is not read as CSV. Detected if left out.'),
  }),
  create: async (options) => (await import('./split/splitter.js')).createSplitter(options),
});
