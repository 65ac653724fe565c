import { z } from 'zod';
import { ConfigError, type ConfigPath } from '../../../schemas/config-error.js';
import { quote } from '../../../schemas/fault.js';
import { textOption } from '../../../schemas/options.js';
import { compilePattern } from '../../patterns/pattern.js';

export const LONGEST_VALUE = 4096;
const LAST_COLUMN = 1_000_000;
const CONDITIONS = ['beginsWith', 'endsWith', 'contains', 'equals', 'regex'] as const;
type Condition = (typeof CONDITIONS)[number];

const value = textOption.pipe(z.string().max(LONGEST_VALUE)).optional();
const column = z.int().min(0).max(LAST_COLUMN).optional();

export const ruleShape = {
  beginsWith: value.describe('The line begins with this.'),
  endsWith: value.describe('The line ends with this.'),
  contains: value.describe('The line contains this.'),
  equals: value.describe('The line is exactly this.'),
  regex: value.describe('This regular expression matches in the line.'),
  from: column.describe('The first column that is compared, from 1.'),
  to: column.describe('The last column that is compared.'),
};

export const ruleOption = z.union([textOption, z.strictObject(ruleShape)]);

export interface LineRule {
  /** As a sentence says it: `begins with "HDR"`. */
  readonly phrase: string;
  /** A very long line comes in overlapping pieces. The answer is undefined if the rule needs all of it at once. */
  test(piece: string, isFirst: boolean, isLast: boolean): boolean | undefined;
}

export function compileRule(option: z.infer<typeof ruleOption>, path: ConfigPath): LineRule {
  const rule = typeof option === 'string' ? { contains: option } : option;
  const { from = 0, to = 0 } = rule;
  const [condition, second] = CONDITIONS.filter((name) => rule[name] !== undefined);
  if (condition === undefined || second !== undefined) {
    const hint = `choose from ${CONDITIONS.join(', ')}; for several rules, write a list`;
    throw new ConfigError([{ path: second ? [...path, second] : path, message: 'a rule has one condition', hint }]);
  }
  if (to > 0 && from > to) {
    throw new ConfigError([{ path: [...path, 'to'], message: `the last column is before the first, ${from}` }]);
  }
  const wanted = rule[condition] ?? '';
  const compare = comparison(condition, wanted, [...path, condition]);
  const verb = condition === 'regex' ? 'matches' : condition.replace('With', ' with');
  const columns = to > 0 ? ` in columns ${from || 1} to ${to}` : from > 1 ? ` from column ${from}` : '';
  return {
    phrase: `${verb} ${quote(wanted)}${columns}`,
    test(piece, isFirst, isLast) {
      const part = isFirst && columns ? piece.slice(Math.max(0, from - 1), to || undefined) : piece;
      if ((isFirst && isLast) || to > 0) return isFirst && compare(part);
      if (condition === 'regex') return undefined;
      return (condition === 'contains' || (condition === 'endsWith' ? isLast : isFirst)) && compare(part);
    },
  };
}

function comparison(condition: Condition, wanted: string, path: ConfigPath): (text: string) => boolean {
  switch (condition) {
    case 'beginsWith':
      return (text) => text.startsWith(wanted);
    case 'endsWith':
      return (text) => text.endsWith(wanted);
    case 'contains':
      return (text) => text.includes(wanted);
    case 'equals':
      return (text) => text === wanted;
    case 'regex': {
      const pattern = compilePattern(wanted, {}, path);
      return (text) => pattern.test(text);
    }
  }
}
