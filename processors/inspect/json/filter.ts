import { JSONPath } from 'jsonpath-plus';
import { ConfigError, type ConfigPath } from '../../../schemas/config-error.js';
import { compilePattern, type Pattern } from '../../patterns/pattern.js';
import { markLongInteger, readNumeral, unmarked } from './long-integers.js';

export interface Filter {
  /** The members of `@` that it names. */
  readonly fields: readonly string[];
  readonly accepts: (item: unknown, root: unknown) => boolean;
}

/** The syntax tree that jsonpath-plus makes of a filter. */
type Syntax =
  | { type: 'Identifier'; name: string }
  | { type: 'Literal'; value: unknown }
  | { type: 'MemberExpression'; computed: boolean; object: Syntax; property: Syntax }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'BinaryExpression'; operator: string; left: Syntax; right: Syntax }
  | { type: 'CallExpression'; callee: Syntax; arguments: Syntax[] }
  | { type: 'AssignmentExpression' | 'Compound' };

type Term = (item: unknown, root: unknown) => unknown;

const { Script } = (JSONPath as unknown as { prototype: { safeVm: { Script: new (code: string) => { ast: Syntax } } } })
  .prototype.safeVm;

const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\/(?:[^/\\]|\\.)+\/|=~|@root\b|@|-?[\w.]+/g;
const SPELLINGS: Readonly<Record<string, string>> = { '=~': '==', '@root': '$', '@': '$item' };
const HINT = 'a filter compares fields with == != < <= > >= or =~ /pattern/, and joins tests with &&, || and !';

/** Whether each operator accepts an order: negative, zero, positive, or NaN for values that have none. */
const COMPARISONS: Readonly<Record<string, (order: number) => boolean>> = {
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

const METHODS: Readonly<Record<string, (target: unknown, argument: unknown) => boolean>> = {
  startsWith: (text, start) => typeof text === 'string' && typeof start === 'string' && text.startsWith(start),
  endsWith: (text, end) => typeof text === 'string' && typeof end === 'string' && text.endsWith(end),
  includes: (whole, part) =>
    Array.isArray(whole)
      ? whole.includes(part)
      : typeof whole === 'string' && typeof part === 'string' && whole.includes(part),
};

/**
 * The library parses a filter, but does not run it: there, one missing field fails a whole `a || b`, any method may
 * be called, and patterns backtrack.
 */
export function compileFilter(code: string, path: ConfigPath): Filter {
  const fields: string[] = [];
  const refuse = (reason: string): never => {
    throw new ConfigError([{ path, message: `this filter cannot be read: ${reason}`, hint: HINT }]);
  };

  const patternOf = (syntax: Syntax | undefined): Pattern | undefined => {
    if (syntax?.type !== 'Literal' || !(syntax.value instanceof RegExp)) return undefined;
    const { source, ignoreCase, dotAll, multiline } = syntax.value;
    return compilePattern(source, { ignoreCase, dotAll, multiline }, path);
  };

  const onText = (syntax: Syntax, test: (text: string) => boolean): Term => {
    const term = compile(syntax);
    return (item, root) => {
      const value = term(item, root);
      return ['string', 'number', 'bigint'].includes(typeof value) && test(String(value));
    };
  };

  const compileBinary = (operator: string, leftSyntax: Syntax, rightSyntax: Syntax): Term => {
    const pattern = operator === '==' ? patternOf(rightSyntax) : undefined;
    if (pattern) return onText(leftSyntax, (text) => pattern.matches(text));
    const [left, right] = [compile(leftSyntax), compile(rightSyntax)];
    if (operator === '&&') return (item, root) => holds(left(item, root)) && holds(right(item, root));
    if (operator === '||') return (item, root) => holds(left(item, root)) || holds(right(item, root));
    const accepts = COMPARISONS[operator.slice(0, 2)] ?? refuse(`${operator} is not supported`);
    return (item, root) => {
      const [a, b] = [left(item, root), right(item, root)];
      return a !== undefined && b !== undefined && accepts(orderOf(a, b, operator.length === 3));
    };
  };

  const compileCall = (callee: Syntax, [argument, extra]: Syntax[]): Term => {
    if (callee.type !== 'MemberExpression' || callee.property.type !== 'Identifier' || !argument || extra) {
      return refuse('this call is not supported');
    }
    const { name } = callee.property;
    const pattern = patternOf(name === 'test' ? callee.object : name === 'match' ? argument : undefined);
    if (pattern) return onText(name === 'test' ? argument : callee.object, (text) => pattern.test(text));
    const method = (Object.hasOwn(METHODS, name) ? METHODS[name] : undefined) ?? refuse(`${name}() is not supported`);
    const [target, given] = [compile(callee.object), compile(argument)];
    return (item, root) => method(target(item, root), given(item, root));
  };

  const compile = (syntax: Syntax): Term => {
    switch (syntax.type) {
      case 'Literal':
        return syntax.value instanceof RegExp ? refuse('a pattern follows =~') : () => unmarked(syntax.value);
      case 'Identifier':
        if (syntax.name === '$') return (_, root) => root;
        if (syntax.name === '$item') return (item) => item;
        return refuse(`put ${syntax.name.replace('$item', '@')} in quotes, or "@." before it`);
      case 'MemberExpression': {
        const { object, property, computed } = syntax;
        const isName = !computed && property.type === 'Identifier';
        const name = isName
          ? property.name
          : property.type === 'Literal'
            ? String(property.value)
            : refuse('brackets hold a name in quotes, or a position');
        if (object.type === 'Identifier' && object.name === '$item') fields.push(name);
        const holder = compile(object);
        return (item, root) => memberOf(holder(item, root), name);
      }
      case 'UnaryExpression': {
        const term = compile(syntax.argument);
        if (syntax.operator === '!') return (item, root) => !holds(term(item, root));
        return syntax.operator === '-' ? (item, root) => -Number(term(item, root)) : refuse('unknown operator');
      }
      case 'BinaryExpression':
        return compileBinary(syntax.operator, syntax.left, syntax.right);
      case 'CallExpression':
        return compileCall(syntax.callee, syntax.arguments);
      default:
        return refuse(syntax.type === 'AssignmentExpression' ? 'write == to compare' : 'expected one test');
    }
  };

  let syntax: Syntax;
  try {
    syntax = new Script(
      code.replace(
        TOKEN,
        (token) => (Object.hasOwn(SPELLINGS, token) ? SPELLINGS[token] : undefined) ?? markLongInteger(token),
      ),
    ).ast;
  } catch (error) {
    return refuse((error as Error).message.replace(/ at character \d+$/, ''));
  }
  const term = compile(syntax);
  return { fields, accepts: (item, root) => holds(term(item, root)) };
}

export function memberOf(value: unknown, name: string): unknown {
  if (typeof value === 'string') return name === 'length' ? value.length : undefined;
  const has = typeof value === 'object' && value !== null && Object.hasOwn(value, name);
  return has ? (value as Record<string, unknown>)[name] : undefined;
}

function holds(value: unknown): boolean {
  return value !== undefined && value !== null && value !== false;
}

/** Partners send numbers as text, so a numeral compares with a number, except under `===`. */
function orderOf(a: unknown, b: unknown, isStrict: boolean): number {
  if (a === b) return 0;
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : 1;
  const numberOf = (value: unknown): number | bigint => {
    if (typeof value === 'number' || typeof value === 'bigint') return value;
    return !isStrict && typeof value === 'string' && /\d/.test(value) ? readNumeral(value) : NaN;
  };
  const [left, right] = [numberOf(a), numberOf(b)];
  return typeof left === 'bigint' && typeof right === 'bigint' ? Number(left - right) : Number(left) - Number(right);
}
