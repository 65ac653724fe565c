import { z } from 'zod';
import { ConfigError } from '../../schemas/config-error.js';
import { defineInspector } from '../../schemas/define.js';
import { textOptions } from '../parse/text/text-options.js';
import { DocumentInspector, type InspectedDocument, type Mismatch, type Steps } from './document.js';
import { itemsOf, oneOrMore } from './one-or-more.js';
import { compileRule, type LineRule, ruleOption, ruleShape } from './text/line-rule.js';
import { LineScan } from './text/line-scan.js';

const rules = oneOrMore(ruleOption).optional();

export const textInspector = defineInspector({
  kind: 'text',
  summary: 'Accepts a document by its lines. A rule is true if any line meets it.',
  options: z.strictObject({
    in: rules.describe('One of these must be true. They are ignored if there is a start or an end rule.'),
    start: rules.describe('One of these must be true, and so must an end rule.'),
    end: rules.describe('One of these must be true.'),
    ...ruleShape,
    encoding: textOptions.encoding,
  }),
  create({ in: inside, start, end, encoding, ...bare }) {
    const compile = (option: typeof inside, key: string): LineRule[] =>
      itemsOf(option, key).map(([rule, path]) => compileRule(rule, path));
    const [starts, ends, ins] = [compile(start, 'start'), compile(end, 'end'), compile(inside, 'in')];
    if (Object.keys(bare).length > 0) ins.push(compileRule(bare, []));
    if (starts.length > 0) return new TextInspector([starts, ends], encoding);
    if (ends.length + ins.length > 0) return new TextInspector([ends.length > 0 ? ends : ins], encoding);
    throw new ConfigError([{ path: [], message: 'this needs a rule', hint: 'such as in: { contains: ORDER }' }]);
  },
});

class TextInspector extends DocumentInspector {
  /** A rule of each group must be true. */
  constructor(
    readonly groups: readonly (readonly LineRule[])[],
    readonly encoding: string | undefined,
  ) {
    super();
  }

  *examine(document: InspectedDocument): Steps<Mismatch> {
    const { groups, encoding } = this;
    if (groups.some((group) => group.length === 0)) return 'a start rule needs an end rule, and there is none';
    const scan = document.shared(`lines ${encoding}`, () => {
      const all = document.inspectors.flatMap((other) =>
        other instanceof TextInspector && other.encoding === encoding ? other.groups.flat() : [],
      );
      return new LineScan(document.content, encoding, all);
    });
    for (const group of groups) {
      if (!(yield* scan.meetsAny(group))) return `no line ${group.map(({ phrase }) => phrase).join(' or ')}`;
    }
    return undefined;
  }
}
