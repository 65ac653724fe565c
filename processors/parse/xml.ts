import { z } from 'zod';
import { defineParser } from '../../schemas/define.js';
import { textOptions } from './text/text-options.js';
import { recordOptions } from './tree/record-options.js';

export const xmlParser = defineParser({
  kind: 'xml',
  summary: 'Reads an XML document, whole or record by record, by local names and with every value as text.',
  options: z.strictObject({ ...recordOptions, ...textOptions }),
  create: async (options) => (await import('./xml/xml-parser.js')).createXmlParser(options),
});
