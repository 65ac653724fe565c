import { defineParser } from '../../schemas/define.js';
import { ediOptions } from './edi/options.js';

export const tradacomsParser = defineParser({
  kind: 'tradacoms',
  summary: 'Reads Tradacoms transmissions, one record for each message.',
  options: ediOptions,
  async create(options, { partners }) {
    const [{ EdiParser }, { tradacoms }] = await Promise.all([
      import('./edi/parser.js'),
      import('./edi/tradacoms-dialect.js'),
    ]);
    return new EdiParser(tradacoms, { ...options, partners });
  },
});
