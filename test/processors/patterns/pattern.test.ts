import { expect, it } from 'vitest';
import { compilePattern, patternOption } from '../../../processors/patterns/pattern.js';
import { checkOptions } from '../../../schemas/check-options.js';

it.each([
  ['(?iu)größe\\h\\p{Digit}+', 'GRÖßE\u00a012'],
  ['[\\p{Alpha}\\h]+\\R\\u00e4\\Z', 'a b\r\nä\n'],
  ['\\Qa++(?=\\E\\p{IsLatin}+[]*+]+', 'a++(?=x]+'],
  ['(?s)a.b\\++[[:digit:]]', 'a\nb++1'],
])('reads %s as Java does', (source, text) => {
  expect(compilePattern(source).matches(text)).toBe(true);
  expect(compilePattern(source).matches(`#${text}`)).toBe(false);
});

it('finds a match with its groups', () => {
  expect(compilePattern('(x)?(?<no>\\d+)').find('1 ä 23', 1)).toEqual({
    start: 4,
    end: 6,
    groups: ['23', undefined, '23'],
  });
});

it.each([
  ['(a)\\1', /back-reference.*linear time/],
  ['a(?!b)', /lookaround/],
  ['(?<=a)b', /lookaround/],
  ['a*+', /possessive/],
  ['[a-z&&[^b]]', /nested or intersected/],
  ['(a', /not a regular expression: missing closing \)/],
])('refuses %s', (source, message) => {
  expect(() => checkOptions(patternOption, source)).toThrow(message);
});

it('ends on text that makes a backtracking engine hang', () => {
  expect(compilePattern('(a+)+').matches(`${'a'.repeat(100_000)}!`)).toBe(false);
});
