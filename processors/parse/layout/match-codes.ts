import { type LineTypeOptions, type MatchCode, type Test, TESTS } from './options.js';

export const NO_FIT = -2;
/** The fit of a type without codes. A negative code fits by 0, and any other by its length. */
export const FITS_ANYTHING = -1;

export type Fit<Line> = (line: Line) => number;

/** What sets match codes on cells apart from those on positions. */
export interface CodeDialect<Line> {
  /** The test that a code written as plain text stands for. */
  readonly plainTest: Test;
  textFor(code: MatchCode, test: Test, value: string): (line: Line) => string;
}

const PASSES: Readonly<Record<Test, (text: string, value: string) => boolean>> = {
  equals: (text, value) => text.trim() === value.trim(),
  startsWith: (text, value) => text.startsWith(value),
  endsWith: (text, value) => text.trimEnd().endsWith(value.trimEnd()),
  contains: (text, value) => text.includes(value),
  isNot: (text, value) => text.trim() !== value.trim(),
  notStartsWith: (text, value) => !text.startsWith(value),
};

export function compileMatch<Line>(match: LineTypeOptions['match'], dialect: CodeDialect<Line>): Fit<Line> {
  if (match === undefined) return () => FITS_ANYTHING;
  const fits = [match]
    .flat()
    .map((code) => compileCode(typeof code === 'string' ? { [dialect.plainTest]: code } : code, dialect));
  return (line) => {
    let best = NO_FIT;
    for (const fit of fits) best = Math.max(best, fit(line));
    return best;
  };
}

function compileCode<Line>(code: MatchCode, dialect: CodeDialect<Line>): Fit<Line> {
  const test = TESTS.find((name) => code[name] !== undefined) ?? dialect.plainTest;
  const value = code[test] ?? '';
  const textOf = dialect.textFor(code, test, value);
  const passes = PASSES[test];
  const own = test === 'isNot' || test === 'notStartsWith' ? 0 : Math.max(1, value.length);
  const further = code.and && compileCode(code.and, dialect);
  return (line) => {
    if (!passes(textOf(line), value)) return NO_FIT;
    const more = further?.(line) ?? 0;
    return more === NO_FIT ? NO_FIT : own + more;
  };
}
