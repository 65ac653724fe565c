import { quote } from '../../../schemas/fault.js';
import { fail } from '../runtime/value.js';

/** A run of one pattern letter, a bracket around an optional part, or fixed text. */
export interface PatternPart {
  readonly kind: 'field' | 'bracket' | 'literal';
  readonly text: string;
}

const PART = /'((?:[^']|'')*)'|([A-Za-z])\2*|[^']/gy;
const FIELD = /^(?:yy?|yyyy|uu?|uuuu|M{1,4}|dd?|D|DDD|HH?|hh?|a|mm?|ss?|S{1,9}|X{1,3}|x{1,3}|Z)$/;
const MEANT: Readonly<Record<string, string>> = { C: 'yyyy', Y: 'yyyy', y: 'yyyy', D: 'dd', z: 'XXX', T: "'T'" };

export function badPattern(pattern: string, reason: string, hint?: string): never {
  return fail('bad-date-pattern', `the date pattern ${quote(pattern)} ${reason}`, hint);
}

/** Splits a Java-style pattern, and refuses one that could only give a wrong date or none. */
export function readPattern(pattern: string): PatternPart[] {
  const matches = [...pattern.matchAll(PART)];
  if (matches.map(([text]) => text).join('') !== pattern) badPattern(pattern, 'has a quote that is never closed');
  const parts = matches.map(([text, quoted, letter]): PatternPart => {
    if (quoted !== undefined) return { kind: 'literal', text: quoted === '' ? "'" : quoted.replaceAll("''", "'") };
    if (letter === undefined) return { kind: '[]'.includes(text) ? 'bracket' : 'literal', text };
    if (FIELD.test(text)) return { kind: 'field', text: text.replaceAll('u', 'y') };
    const hint = MEANT[letter] ? `did you mean ${MEANT[letter]}?` : 'letters that stand for themselves go in quotes';
    return badPattern(pattern, `has the unknown field ${text}`, hint);
  });
  checkFields(pattern, parts.map(({ kind, text }) => (kind === 'field' ? text.charAt(0) : '')).join(''));
  return parts;
}

function checkFields(pattern: string, letters: string): void {
  const has = (any: string): boolean => Array.from(any).some((letter) => letters.includes(letter));
  const refuse = (reason: string, hint?: string): never => badPattern(pattern, reason, hint);
  if (has('m') && !has('Hh')) refuse('has minutes but no hours', 'MM is the month, and mm the minutes');
  const twice = /(.).*\1/.exec(letters)?.[1];
  if (twice) refuse(`has ${twice} twice`, 'Mm'.includes(twice) ? 'MM is the month, and mm the minutes' : undefined);
  if (has('h') !== has('a')) refuse('needs both h and a, or neither', 'HH is the hour of the day');
  if (has('h') && has('H')) refuse('has the hour twice');
  if (has('D') && has('Md')) refuse('has D, the day of the year', 'dd is the day of the month');
  if (has('yMdD') && !(has('y') && has('MD'))) refuse('needs both a year and a month');
  if (has('y') && has('Hh') && !has('dD')) refuse('needs a day');
  if ((has('s') && !has('m')) || (has('S') && !has('s'))) refuse('skips a part of the time', 'ss is the seconds');
  if (has('XxZ') && !has('Hh')) refuse('has an offset but no time');
  if (!has('yHh')) refuse('has neither a date nor a time', "for example, 'yyyyMMdd'");
}
