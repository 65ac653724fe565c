import { suggest } from '../../../schemas/config-error.js';
import { FaultError } from '../../../schemas/fault.js';
import { Decimal } from '../decimal.js';
import { type MappingFunction, type Parameter, signatureOf } from '../functions/definition.js';
import { nodesOf, requireGroup } from '../runtime/nodes.js';
import { type Call, type Expression, ExpressionError, readsCurrent, readsOnlyChildren } from '../syntax/ast.js';
import { compileExpression, compileTest, type Want } from './expression.js';
import { convert, EMPTY, type Known, Merge, type Operand, originOf, type Scope } from './operand.js';
import { forEachMatch, forEachNode } from './path.js';
import type { Program } from './program.js';
import { checkListAndItem, knownOfMatches } from './slips.js';

type Argument = Pick<Operand, 'code' | 'origin'>;

/** Code for a list's nodes, and what is known of them. */
interface Items {
  readonly code: string;
  readonly known?: Known;
}

const THIS: Expression = { kind: 'path', from: 'this', steps: [], start: 0, end: 0 };
const BETWEEN_TWO = 'to choose between two values, write if(a > b, a, b)';

export function compileCall(program: Program, call: Call, scope: Scope, want: Want): Operand {
  const { parameters, returns, implementation } = lookUp(program, call);
  if (implementation === 'choice') return compileChoice(program, call, scope, want);

  const needed: string[] = [];
  let items: Items = { code: '[]' };
  const args = parameters.map((parameter, index): Argument => {
    const expression = call.args[index];
    if (parameter.perItem === 'varies') checkListAndItem(call, program.vocabulary);
    if (parameter.perItem) return compilePerItem(program, parameter, expression ?? THIS, items, scope);
    if (expression === undefined) return EMPTY;
    if (parameter.type === 'list') {
      items = { code: compileList(program, expression, scope), known: knownOfMatches(expression, scope) };
      return items;
    }
    const argument = compileArgument(program, parameter, expression, scope);
    if (!parameter.optional && !parameter.takesEmpty) needed.push(`${argument.code} !== undefined`);
    return argument;
  });

  const origin = args.find((argument) => argument.origin)?.origin;
  program.blame(originOf({ ...EMPTY, origin }, scope));
  const result = program.call(implementation, ...args.map(({ code }) => code), 'run');
  const code = program.declare(needed.length === 0 ? result : `${needed.join(' && ')} ? ${result} : undefined`);
  return { code, type: returns, origin };
}

function lookUp({ functions }: Program, call: Call): MappingFunction {
  const found = functions.get(call.name);
  if (found === undefined) {
    const name = { start: call.start, end: call.start + call.name.length };
    throw new ExpressionError(`unknown function "${call.name}"`, name, suggest(call.name, [...functions.keys()]));
  }
  const most = found.parameters.length;
  const least = found.parameters.filter(({ optional }) => !optional).length;
  if (call.args.length >= least && call.args.length <= most) return found;
  const range = least === most ? `${most}` : `${least} ${most - least === 1 ? 'or' : 'to'} ${most}`;
  const message = `${call.name} takes ${range} argument${most === 1 ? '' : 's'}, not ${call.args.length}`;
  throw new ExpressionError(message, call, `write ${signatureOf(found)}`);
}

function compileChoice(program: Program, call: Call, scope: Scope, want: Want): Operand {
  const [test, then, otherwise] = call.args as [Expression, Expression, Expression?];
  const merge = new Merge(program);
  const branch = (chosen: Expression) => (): void => merge.take(compileExpression(program, chosen, scope, want));
  program.block(`if (${compileTest(program, test, scope)})`, branch(then));
  if (otherwise) program.block('else', branch(otherwise));
  return merge.result();
}

function compileList(program: Program, expression: Expression, scope: Scope): string {
  const items = program.declare('[]');
  const collect = ({ node }: Scope): void => program.emit(`${items}.push(${node});`);
  if (expression.kind === 'path') {
    forEachMatch(program, expression, scope, collect);
    return items;
  }
  const { code, type } = compileExpression(program, expression, scope, 'all');
  if (type !== 'list' && type !== 'any') {
    const hint = `give a path first, as in sum(line, number(QTY.1.2)); ${BETWEEN_TWO}`;
    throw new ExpressionError('expected a list, but this is one value', expression, hint);
  }
  forEachNode(program, program.call(nodesOf, code, scope.node), scope, collect);
  return items;
}

function compilePerItem(
  program: Program,
  parameter: Parameter,
  each: Expression,
  items: Items,
  scope: Scope,
): Argument {
  if (parameter.perItem === 'varies' && !readsCurrent(each)) {
    throw new ExpressionError('this is worked out for each item of the list, but does not use it', each, BETWEEN_TWO);
  }
  const code = program.declare('[]');
  const needsGroups = readsOnlyChildren(each);
  const collect = (item: Scope): void => {
    if (needsGroups) {
      program.blame(originOf(undefined, item));
      program.emit(`${program.call(requireGroup, item.node)};`);
    }
    program.emit(`${code}.push(${compileArgument(program, parameter, each, item).code});`);
  };
  forEachNode(program, items.code, scope, collect, items.known);
  return { code };
}

function compileArgument(program: Program, parameter: Parameter, expression: Expression, scope: Scope): Argument {
  const { type, prepare } = parameter;
  const fixed = prepare && fixedValue(expression, type);
  if (prepare && fixed !== undefined) return { code: program.bind(prepareNow(prepare, fixed, expression)) };

  const operand = compileExpression(program, expression, scope);
  const code = convert(program, operand, type === 'list' ? 'any' : type, scope);
  if (prepare === undefined) return { code, origin: operand.origin };
  program.blame(originOf(operand, scope));
  const prepared = program.declare(`${code} === undefined ? undefined : ${program.call(prepare, code, 'run')}`);
  return { code: prepared, origin: operand.origin };
}

function fixedValue(expression: Expression, type: Parameter['type']): string | number | undefined {
  if (expression.kind !== 'literal') return undefined;
  const { value } = expression;
  if (type === 'text') return value?.toString();
  return type === 'integer' && value instanceof Decimal ? value.toInteger() : undefined;
}

function prepareNow(prepare: (value: never, run: never) => unknown, value: unknown, expression: Expression): unknown {
  try {
    return (prepare as (value: unknown) => unknown)(value);
  } catch (error) {
    if (error instanceof FaultError) throw new ExpressionError(error.fault.message, expression, error.fault.hint);
    throw error;
  }
}
