import { defineParser } from '../../schemas/define.js';
import { ediOptions } from './edi/options.js';

export const x12Parser = defineParser({
  kind: 'x12',
  summary: 'Reads X12 interchanges, one record for each transaction set.',
  options: ediOptions,
  async create(options, { partners }) {
    const [{ EdiParser }, { x12 }] = await Promise.all([import('./edi/parser.js'), import('./edi/x12-dialect.js')]);
    return new EdiParser(x12, { ...options, partners });
  },
});
