import { ConfigError, type ConfigPath } from '../../../schemas/config-error.js';
import { quote } from '../../../schemas/fault.js';
import { pathStep } from './path-step.js';

export const ANY = '*';

/** The names on the way to a document's records. */
export interface RecordPath {
  readonly steps: readonly string[];
  /** Whether the steps may start at any depth, as in `//Order`. */
  readonly isAnywhere: boolean;
}

/** The names that lead to kept values. Below a node that `isWhole`, everything is kept. */
export interface KeepNode {
  isWhole: boolean;
  readonly inner: Map<string, KeepNode>;
}

type TreeFormat = 'xml' | 'json';

const EXAMPLES = {
  xml: 'write element names from the root, as in Orders.Order, or //Order for any depth',
  json: 'write keys from the top, as in batch.orders, or $ for an array at the top',
};

const DOTTED_STEP =
  /(?:\.?(?:\[\*?\]\.?)?\[(?:'([^']*)'|"([^"]*)")\]|\.(?:`([^`]+)`|([^\s.`'"/[\]()|,$]+)))(?:\[\*?\])?/y;
const SLASHED_STEP = /\/(?!\.+(?:\/|$))([^\s`'"/[\]()|,$]+)(?:\[\*?\])?/y;
const XML_STEP = /^(?:\*|(@?)(?:[^:@*]+:)?([\p{L}_][^:@*=<>]*))$/u;

/** Reads the `records` option: a mapping's path, or plain XPath or JSONPath. It throws a {@link ConfigError}. */
export function parseRecordPath(written: string, format: TreeFormat): RecordPath {
  const path = parsePath(written, format, ['records']);
  const refuse = (message: string): never => fail(['records'], message, EXAMPLES[format]);
  if (format === 'xml' && path.steps.length === 0) refuse('this path names no element');
  if (format === 'xml' && path.steps.some((step) => step.startsWith('@'))) refuse('an attribute cannot be a record');
  if (path.isAnywhere && path.steps.includes(ANY)) refuse('a path that starts at any depth cannot hold *');
  return path;
}

/** Reads the `keep` option. It throws a {@link ConfigError}. */
export function parseKeep(paths: readonly string[], records: RecordPath, format: TreeFormat): KeepNode | undefined {
  const top: KeepNode = { isWhole: false, inner: new Map() };
  paths.forEach((written, index) => {
    const at = ['keep', index];
    const { steps, isAnywhere } = parsePath(written, format, at);
    if (isAnywhere || steps.includes(ANY)) fail(at, 'a path to keep has no wildcards', 'write each name from the top');
    if (!records.isAnywhere && !records.steps.includes(ANY)) {
      if (records.steps.every((step, depth) => step === steps[depth])) {
        fail(at, `${quote(written)} is inside the records`, 'a mapping reads it without `keep`');
      }
      const [root = ''] = records.steps;
      if (format === 'xml' && steps.length > 0 && steps[0] !== root) {
        fail(at, 'a path to keep starts at the root element', `did you mean ${spell([root, ...steps])}?`);
      }
    }
    let node = top;
    for (const step of steps) {
      const next = node.inner.get(step) ?? { isWhole: false, inner: new Map<string, KeepNode>() };
      node.inner.set(step, next);
      node = next;
    }
    node.isWhole = true;
  });
  return paths.length === 0 ? undefined : top;
}

export function keptUnder(node: KeepNode | undefined, name: string): KeepNode | undefined {
  return node?.isWhole ? node : node?.inner.get(name);
}

export function isMatch({ steps, isAnywhere }: RecordPath, names: readonly string[]): boolean {
  const above = names.length - steps.length;
  if (isAnywhere ? above < 0 : above !== 0) return false;
  return steps.every((step, index) => step === ANY || step === names[above + index]);
}

/** A path as a mapping would write it. */
export function spell(steps: readonly string[]): string {
  return steps.length === 0 ? '$' : steps.map((step) => (step === ANY ? step : pathStep(step))).join('.');
}

function parsePath(written: string, format: TreeFormat, at: ConfigPath): RecordPath {
  const bare = written.trim().replace(/^=\s*/, '');
  const fromTop = bare.replace(/^(?:\$(?:root)?(?=$|[.[])|\/$)?(?:\.?\[\*?\])?/, '');
  const isAnywhere = /^(?:\.?\/\/|\.\.)/.test(fromTop);
  const isSlashed = /^[^`[]*\//.test(fromTop);
  const rest = fromTop.replace(/^(?:\.?\/\/?|\.\.?)/, '');
  const text = rest === '' && !isAnywhere ? '' : (isSlashed ? '/' : '.') + rest;

  const pattern = isSlashed ? SLASHED_STEP : DOTTED_STEP;
  const steps: string[] = [];
  for (pattern.lastIndex = 0; pattern.lastIndex < text.length;) {
    const left = text.slice(pattern.lastIndex);
    const name = pattern.exec(text)?.slice(1).join('');
    const step = format === 'xml' && name !== undefined ? xmlStep(name) : name;
    if (step === undefined) {
      const hint = /^\.?\[/.test(left) ? 'take all records, and leave some out with $if in the map' : EXAMPLES[format];
      fail(at, `${quote(written)} is more than a path of names: it cannot have filters, positions or functions`, hint);
    }
    steps.push(step);
  }
  return { steps, isAnywhere };
}

/** Prefixes are dropped, since elements are known by their local names. */
function xmlStep(name: string): string | undefined {
  const [whole, mark = '', local] = XML_STEP.exec(name) ?? [];
  return local === undefined ? whole : mark + local;
}

function fail(path: ConfigPath, message: string, hint: string): never {
  throw new ConfigError([{ path, message, hint }]);
}
