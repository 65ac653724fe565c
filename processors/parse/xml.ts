import { z } from 'zod';
import { defineParser } from '../../schemas/define.js';
import { textOptions } from './text/text-options.js';

export const xmlParser = defineParser({
  kind: 'xml',
  summary: 'Reads an XML document as one record, by local names and with every value as text.',
  options: z.strictObject(textOptions),
  create: async (options) => (await import('./xml/xml-parser.js')).createXmlParser(options),
});
