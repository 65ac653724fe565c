import { createRequire } from 'node:module';
import type * as Re2 from 're2js';
import { z } from 'zod';
import { ConfigError, type ConfigPath } from '../../schemas/config-error.js';
import { textOption } from '../../schemas/options.js';
import { PatternError, toRe2 } from './java-syntax.js';

/** A regular expression from a profile. Matching takes time linear in the text, whatever the text is. */
export interface Pattern {
  readonly source: string;
  readonly groupCount: number;
  /** Whether it matches somewhere in the text. */
  test(text: string): boolean;
  /** Whether it matches the whole text, as Java's `matches` does. */
  matches(text: string): boolean;
  /** The first match at or after `from`. It is about ten times slower than `test`. */
  find(text: string, from?: number): PatternMatch | undefined;
}

export interface PatternMatch {
  readonly start: number;
  readonly end: number;
  /** Index 0 is the whole match. A group that took no part is undefined. */
  readonly groups: readonly (string | undefined)[];
}

export interface PatternFlags {
  readonly ignoreCase?: boolean;
  /** Whether `.` matches a line break. */
  readonly dotAll?: boolean;
  /** Whether `^` and `$` match at each line. */
  readonly multiline?: boolean;
  /** Whether `$` passes over a CR and the text's last line break. For `test`, since the match then includes them. */
  readonly endsBeforeBreak?: boolean;
}

let engine: typeof Re2.RE2JS | undefined;

/** Compiles Java-like syntax, with inline flags. A bad pattern throws a {@link ConfigError} at `path`. */
export function compilePattern(source: string, flags: PatternFlags = {}, path: ConfigPath = []): Pattern {
  engine ??= (createRequire(import.meta.url)('re2js') as typeof Re2).RE2JS;
  const bits =
    (flags.ignoreCase ? engine.CASE_INSENSITIVE : 0) |
    (flags.dotAll ? engine.DOTALL : 0) |
    (flags.multiline ? engine.MULTILINE : 0);
  let compiled: Re2.RE2JS;
  try {
    compiled = engine.compile(toRe2(source, flags.endsBeforeBreak), bits);
  } catch (error) {
    const reason = (error as Error).message.replace(/^error parsing regexp: /, '');
    const message = error instanceof PatternError ? reason : `this is not a regular expression: ${reason}`;
    throw new ConfigError([{ path, message }]);
  }
  const groupCount = compiled.groupCount();
  return {
    source,
    groupCount,
    test: (text) => compiled.test(text),
    matches: (text) => compiled.testExact(text),
    find(text, from = 0) {
      const matcher = compiled.matcher(text);
      if (from > text.length || !matcher.find(from)) return undefined;
      const groups = Array.from({ length: groupCount + 1 }, (_, group) => matcher.group(group) ?? undefined);
      return { start: matcher.start(), end: matcher.end(), groups };
    },
  };
}

/** The text of a regular expression that {@link compilePattern} accepts. */
export const patternOption: z.ZodType<string> = textOption.superRefine((source, context) => {
  try {
    compilePattern(source);
  } catch (error) {
    context.addIssue({ code: 'custom', message: (error as Error).message });
  }
});
