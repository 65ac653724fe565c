import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { quote } from '../../schemas/fault.js';
import { textOptions } from '../parse/text/text-options.js';
import { compilePattern, type Pattern } from '../patterns/pattern.js';
import { textOption } from '../../schemas/options.js';
import { documentInspector } from './document.js';
import { requireSize, withinBudget } from './limits.js';
import { wholeText } from './text/pieces.js';

const MOST_BYTES = 32_000_000;
const SIZE_HINT = 'The text inspector reads a file of any size. Or keep such files away with `fileName` or `priority`.';

export const regexInspector = defineInspector({
  kind: 'regex',
  summary: 'Accepts a document in whose text a pattern matches.',
  options: z.union([
    textOption,
    z.strictObject({
      pattern: textOption.describe('A regular expression. "." matches line breaks; "^" and "$" are the file’s ends.'),
      encoding: textOptions.encoding,
    }),
  ]),
  create(options) {
    const isBare = typeof options === 'string';
    const { pattern: source, encoding } = isBare ? { pattern: options, encoding: undefined } : options;
    const compile = (): Pattern =>
      compilePattern(source, { dotAll: true, endsBeforeBreak: true }, isBare ? [] : ['pattern']);
    let pattern = compile();
    return documentInspector((document) => {
      requireSize(document.content, MOST_BYTES, 'the regex inspector', SIZE_HINT);
      const text = document.shared(`text ${encoding}`, () => wholeText(document.content, encoding));
      try {
        const found = withinBudget(`the pattern ${quote(source)}`, () => pattern.test(text));
        return found ? undefined : `the text does not match ${quote(source)}`;
      } catch (error) {
        // An interrupted match may have left the engine's tables half written.
        pattern = compile();
        throw error;
      }
    });
  },
});
