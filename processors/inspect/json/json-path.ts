import { JSONPath } from 'jsonpath-plus';
import { ConfigError, type ConfigPath } from '../../../schemas/config-error.js';
import { compileFilter, type Filter, memberOf } from './filter.js';

export interface JsonPath {
  readonly source: string;
  select(root: unknown): unknown[];
}

type Step = (value: unknown, root: unknown) => unknown[];

const STRING = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g;
const NAME = /^[^\s.[\]()'"*?,=<>!&|^~/]+/;
const NAMES = new RegExp(`^\\[\\s*(?:${STRING.source})(?:\\s*,\\s*(?:${STRING.source}))*\\s*\\]`);
const POSITIONS = /^\[\s*(\*|\d+(?:\s*,\s*\d+)*|-?\d*:-?\d*(?::[1-9]\d*)?)\s*\]/;
const FROM_END = /^\[\s*(?:-([1-9]\d*)|\(@\.length\s*-\s*([1-9]\d*)\))\s*\]/;

/**
 * jsonpath-plus takes any text for a path, and misreads names that hold its own marks. So the syntax is checked
 * here, and it is given the runs of steps between such names and filters. A script step, whose result it would read
 * as more of the path, is refused.
 */
export function compileJsonPath(source: string, path: ConfigPath): JsonPath {
  const steps: (Step | string)[] = [];
  const add = (step: Step | string, isDeep: boolean): void => {
    if (typeof step !== 'string') return void steps.push(...(isDeep ? [descendants] : []), step);
    const before = typeof steps.at(-1) === 'string' ? (steps.pop() as string) : '$';
    steps.push(before + (isDeep ? '..' : '') + step);
  };

  let at = source.startsWith('$') ? 1 : 0;
  while (at < source.length) {
    const dots = /^\.{0,2}/.exec(source.slice(at))?.[0] ?? '';
    const found = readStep(source.slice(at + dots.length), dots !== '' || at === 0, path);
    if (found === undefined) {
      const hint = "a path looks like $.order.lines[*].sku or $.lines[?(@.unit == 'PCE')]";
      const span = { start: at, end: source.length };
      throw new ConfigError([{ path, at: span, message: 'this is not JSONPath from here on', hint }]);
    }
    add(found.step, dots === '..');
    at += dots.length + found.length;
  }
  const compiled = steps.map((step) => (typeof step === 'string' ? byLibrary(step) : step));
  return {
    source,
    select: (root) => compiled.reduce((values, step) => values.flatMap((value) => step(value, root)), [root]),
  };
}

function readStep(
  text: string,
  mayBeBare: boolean,
  path: ConfigPath,
): { step: Step | string; length: number } | undefined {
  if (mayBeBare && text.startsWith('*')) return { step: '[*]', length: 1 };
  let match = mayBeBare ? NAME.exec(text) : null;
  if (match) return { step: named([match[0]]), length: match[0].length };
  if ((match = NAMES.exec(text))) {
    const names = (match[0].match(STRING) ?? []).map((name) => name.slice(1, -1).replace(/\\(.)/g, '$1'));
    return { step: named(names), length: match[0].length };
  }
  if ((match = POSITIONS.exec(text))) return { step: match[0].replace(/\s/g, ''), length: match[0].length };
  if ((match = FROM_END.exec(text))) {
    const back = Number(match[1] ?? match[2]);
    return { step: (value) => (Array.isArray(value) ? [value.at(-back) as unknown] : []), length: match[0].length };
  }
  const end = text.startsWith('[?') ? closingBracket(text) : undefined;
  return end === undefined ? undefined : { step: filtered(compileFilter(text.slice(2, end), path)), length: end + 1 };
}

function closingBracket(text: string): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(new RegExp(`${STRING.source}|\\\\.|[[\\]]`, 'g'))) {
    if (token === '[') depth++;
    if (token === ']' && --depth === 0) return index;
  }
  return undefined;
}

function named(names: readonly string[]): Step | string {
  if (names.length === 1 && /^\w+$/.test(names[0] ?? '')) return `['${names[0]}']`;
  return (value) => names.map((name) => memberOf(value, name));
}

function byLibrary(path: string): Step {
  return (json) => (typeof json === 'object' && json !== null ? JSONPath<unknown[]>({ path, json, eval: false }) : []);
}

const descendants: Step = (value, root) => [value, ...byLibrary('$..*')(value, root)];

/** Dialects differ on whether a filter tests an object or its members. The fields that it names tell which is meant. */
function filtered({ fields, accepts }: Filter): Step {
  return (value, root) => {
    if (typeof value !== 'object' || value === null) return [];
    const isMeant = !Array.isArray(value) && fields.some((field) => Object.hasOwn(value, field));
    return (isMeant ? [value] : (Object.values(value) as unknown[])).filter((item) => accepts(item, root));
  };
}
