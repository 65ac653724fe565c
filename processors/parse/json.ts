import { z } from 'zod';
import { defineParser } from '../../schemas/define.js';
import { textOptions } from './text/text-options.js';

export const jsonParser = defineParser({
  kind: 'json',
  summary: 'Reads a JSON document as one record, with its numbers exactly as written.',
  options: z.strictObject(textOptions),
  create: async (options) => (await import('./json/json-parser.js')).createJsonParser(options),
});
