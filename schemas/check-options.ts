import type { z } from 'zod';
import { ConfigError, type ConfigIssue, type ConfigPath, suggest } from './config-error.js';
import { quote } from './fault.js';

type Issue = z.core.$ZodIssue;
type RawIssue = z.core.$ZodRawIssue;

/** Marks an issue that its schema did not word. What follows it is the JSON list of the keys that were allowed. */
const UNWORDED = '\0';

/** Checks plain values against a schema. It throws a {@link ConfigError} that says in plain words what is wrong. */
export function checkOptions<Options>(schema: z.ZodType<Options>, value: unknown): Options {
  // A schema checks one value or a few, so compiling it would cost more than it saves.
  const result = schema.safeParse(value, {
    jitless: true,
    error: (issue) => UNWORDED + JSON.stringify(allowedKeys(issue)),
  });
  if (result.success) return result.data;
  throw new ConfigError(explainAll(result.error.issues, [], value));
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A config value as a message names it. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (value === null || value === undefined) return 'nothing';
  return Array.isArray(value) ? 'a list' : 'a map';
}

function allowedKeys({ inst }: RawIssue): string[] {
  const definition: unknown = inst?._zod.def;
  return isMap(definition) && isMap(definition.shape) ? Object.keys(definition.shape) : [];
}

function explainAll(issues: readonly Issue[], base: ConfigPath, root: unknown): ConfigIssue[] {
  const explained = issues.flatMap((issue) => explain(issue, base, root));
  // A misspelt key is one mistake, not an unknown key and a missing one.
  const meant = (path: ConfigPath, message: string): boolean =>
    explained.some(
      (other) =>
        other.path.slice(0, -1).join() === path.join() &&
        message === missingKey(/^did you mean (.+)\?$/.exec(other.hint ?? '')?.[1] ?? ''),
    );
  return explained.filter(({ path, message }) => !meant(path, message));
}

function missingKey(key: string): string {
  return `the key ${quote(key)} is missing`;
}

function explain(issue: Issue, base: ConfigPath, root: unknown): ConfigIssue[] {
  const path = [...base, ...issue.path.map((step) => (typeof step === 'number' ? step : String(step)))];
  const value = valueAt(root, path);
  const worded = !issue.message.startsWith(UNWORDED);
  const last = path.at(-1);

  if (issue.code === 'unrecognized_keys') {
    const known = worded ? [] : (JSON.parse(issue.message.slice(UNWORDED.length)) as string[]);
    const otherwise = worded ? issue.message : known.length === 0 ? 'this takes no options' : undefined;
    return issue.keys.map((key) => ({
      path: [...path, key],
      at: 'key',
      message: `unknown key ${quote(key)}`,
      hint: spaceAfterColon(key) ?? suggest(key, known) ?? otherwise,
    }));
  }
  if (value === undefined && typeof last === 'string' && issue.code !== 'custom') {
    return [{ path: path.slice(0, -1), at: 'key', message: missingKey(last) }];
  }
  if (issue.code === 'invalid_key') {
    const reason = issue.issues.find(({ message }) => !message.startsWith(UNWORDED))?.message;
    return [{ path, at: 'key', message: worded ? issue.message : (reason ?? 'this name is not allowed here') }];
  }
  if (worded) return [{ path, message: issue.message }];
  if (issue.code === 'invalid_union') {
    const nearest = issue.errors.find((branch) => expectedBy(branch).length === 0);
    if (nearest !== undefined) return explainAll(nearest, path, root);
  }
  return [{ path, ...sentence(issue, value) }];
}

/** In `{ dir:out }`, YAML reads one key with no value. */
export function spaceAfterColon(key: string): string | undefined {
  return /^\w+:\S/.test(key) ? 'put a space after the colon' : undefined;
}

function valueAt(root: unknown, path: ConfigPath): unknown {
  let value = root;
  for (const step of path) {
    if (typeof value !== 'object' || value === null) return undefined;
    value = (value as Record<string | number, unknown>)[step];
  }
  return value;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a map of keys and values',
  record: 'a map of keys and values',
};

/** What a schema wanted instead, if it refused the value outright and not some part of it. */
function expectedBy(issues: readonly Issue[]): string[] {
  const [issue] = issues;
  if (issue === undefined || issue.path.length > 0) return [];
  if (issue.code === 'invalid_type') return [TYPE_NAMES[issue.expected] ?? issue.expected];
  if (issue.code === 'invalid_value') return issue.values.map(describeValue);
  if (issue.code !== 'invalid_union') return [];
  const branches = issue.errors.map(expectedBy);
  return branches.some((branch) => branch.length === 0) ? [] : [...new Set(branches.flat())];
}

function sentence(issue: Issue, value: unknown): Pick<ConfigIssue, 'message' | 'hint'> {
  const found = describeValue(value);
  switch (issue.code) {
    case 'invalid_value': {
      const hint = suggest(String(value), issue.values.map(String));
      return { message: value === null ? 'this needs a value' : `${found} is not allowed here`, hint };
    }
    case 'too_small':
      if (issue.origin !== 'number' && Number(issue.minimum) === 1) return { message: 'this must not be empty' };
      return { message: bound(issue.inclusive === false ? 'more than' : 'at least', issue.minimum, issue) };
    case 'too_big':
      return { message: bound(issue.inclusive === false ? 'less than' : 'at most', issue.maximum, issue) };
    case 'invalid_format':
      return { message: `${found} has the wrong form`, hint: `expected ${issue.pattern ?? issue.format}` };
    default: {
      const expected = expectedBy([{ ...issue, path: [] }]);
      if (expected.length === 0) return { message: `${found} is not allowed here` };
      return { message: `expected ${expected.join(' or ')}, but found ${found}`, hint: typeHint(expected, value) };
    }
  }
}

function bound(relation: string, limit: number | bigint, issue: { origin: string; exact?: boolean }): string {
  const unit = issue.origin === 'string' ? ' character' : issue.origin === 'array' ? ' item' : '';
  return `expected ${issue.exact ? 'exactly' : relation} ${limit}${unit}${unit && Number(limit) !== 1 ? 's' : ''}`;
}

function typeHint(expected: readonly string[], value: unknown): string | undefined {
  if (value === null) return 'give it a value, or leave the key out';
  if (expected.includes('text') && typeof value !== 'object') return 'put it in quotes';
  if (expected.includes('a list')) return 'start each item with "- ", or write [a, b]';
  if (typeof value !== 'string') return undefined;
  if (expected.includes('a number') && /^[+-]?\d+(\.\d*)?$/.test(value)) {
    return 'write it without quotes, a plus sign or extra zeros';
  }
  if (!expected.includes('true or false')) return undefined;
  if (/^(true|yes|on|y)$/i.test(value)) return 'write true, without quotes';
  return /^(false|no|off|n)$/i.test(value) ? 'write false, without quotes' : undefined;
}
