import { defineParser } from '../../schemas/define.js';
import { ediOptions } from './edi/options.js';

export const edifactParser = defineParser({
  kind: 'edifact',
  summary: 'Reads EDIFACT interchanges, one record for each message.',
  options: ediOptions,
  create: async (options) => (await import('./edi/edi-parser.js')).createEdiParser('edifact', options),
});
