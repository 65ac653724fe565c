import { defineParser } from '../../schemas/define.js';
import { ediOptions } from './edi/options.js';

export const edifactParser = defineParser({
  kind: 'edifact',
  summary: 'Reads EDIFACT interchanges, one record for each message.',
  options: ediOptions,
  async create(options, { partners }) {
    const [{ EdiParser }, { edifact }] = await Promise.all([
      import('./edi/parser.js'),
      import('./edi/edifact-dialect.js'),
    ]);
    return new EdiParser(edifact, { ...options, partners });
  },
});
