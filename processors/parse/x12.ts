import { defineParser } from '../../schemas/define.js';
import { ediOptions } from './edi/options.js';

export const x12Parser = defineParser({
  kind: 'x12',
  summary: 'Reads X12 interchanges, one record for each transaction set.',
  options: ediOptions,
  create: async (options) => (await import('./edi/edi-parser.js')).createEdiParser('x12', options),
});
