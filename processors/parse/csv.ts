import { z } from 'zod';
import { defineParser } from '../../schemas/define.js';
import { textOption } from '../../schemas/options.js';
import { type LayoutOptions, layoutOptions } from './layout/options.js';
import { textOptions } from './text/text-options.js';

const character = z.string().regex(/^[^\r\n\uFEFF]$/, { error: 'expected one character, such as ";" or "\\t"' });
const names = z
  .array(textOption)
  .min(1)
  .refine((list) => new Set(list).size === list.length, { error: 'each column needs a name of its own' });

const TABLE_KEYS = ['required', 'units', 'footer'] as const;
const LAYOUT_KEYS = ['each', 'trimmed'] as const;

function hasLayout({ records, fields }: LayoutOptions): boolean {
  return records !== undefined || fields !== undefined;
}

export const csvParser = defineParser({
  kind: 'csv',
  summary: 'Reads delimited rows, as one record or in blocks.',
  options: z
    .strictObject({
      delimiter: character
        .refine((delimiter) => delimiter !== '"', { error: 'a double quote cannot be the delimiter' })
        .optional()
        .describe('The character between cells. Comma, semicolon, tab and pipe are detected if it is left out.'),
      quote: z
        .union([character, z.literal(false)])
        .optional()
        .describe(
          'The character around cells that hold delimiters or line breaks, a double quote if left out, or false.',
        ),
      escape: character
        .optional()
        .describe('The character that makes a following quote or delimiter plain text, such as a backslash.'),
      comment: z
        .string()
        .regex(/^[^\r\n]+$/, { error: 'expected the start of a line, such as "#"' })
        .optional()
        .describe('Leaves out the lines that start with this text.'),
      trim: z
        .boolean()
        .optional()
        .describe(
          'Whether blanks around cells are dropped. If left out, they are where every delimiter has one after it.',
        ),
      skip: z
        .int()
        .min(0)
        .max(10_000)
        .optional()
        .describe('The number of lines above the table. A title is detected if it is left out.'),
      header: z
        .union([z.boolean(), names])
        .default(true)
        .describe('Whether the first row names the columns, or their names for a file without such a row.'),
      required: names.optional().describe('The columns without which a file is rejected.'),
      units: z.boolean().optional().describe('Whether a row of units lies below the header. Detected if left out.'),
      footer: z
        .int()
        .min(0)
        .max(1000)
        .optional()
        .describe('The number of last rows that are not data. A row of totals is detected if it is left out.'),
      rows: z.int().min(1).optional().describe('Makes a record of each block of this many rows.'),
      ...layoutOptions,
      ...textOptions,
    })
    .refine(({ delimiter, quote }) => delimiter === undefined || delimiter !== quote, {
      error: 'quote and delimiter must differ',
      path: ['quote'],
    })
    .refine(({ delimiter, escape }) => delimiter === undefined || delimiter !== escape, {
      error: 'escape and delimiter must differ',
      path: ['escape'],
    })
    .superRefine((options, context) => {
      const [unused, message] = hasLayout(options)
        ? [TABLE_KEYS, 'this has no effect beside `records` or `fields`']
        : [LAYOUT_KEYS, 'this needs `records` or `fields`'];
      for (const key of unused) {
        if (options[key] !== undefined) context.addIssue({ code: 'custom', message, path: [key] });
      }
    }),
  async create(options) {
    if (!hasLayout(options)) return (await import('./csv/csv-parser.js')).createCsvParser(options);
    const { createLayoutCsvParser } = await import('./layout/csv-layout-parser.js');
    const { plainLayout } = await import('./csv/row-layout.js');
    return { ...createLayoutCsvParser(options), rowLayout: (content) => plainLayout(content, options) };
  },
});
