import { suggest } from '../../../schemas/config-error.js';
import { Decimal } from '../decimal.js';
import { firstFilled } from '../runtime/nodes.js';
import { areEqual, concatenate, divide, forEquality, forOrder, order } from '../runtime/operators.js';
import { type Arithmetic, type Binary, type Comparison, type Expression, ExpressionError } from '../syntax/ast.js';
import { compileCall } from './call.js';
import { convert, EMPTY, Merge, type Operand, originOf, type Scope, single, truthOf } from './operand.js';
import { allMatches, firstMatch } from './path.js';
import { literal, type Program } from './program.js';
import { checkLogic } from './slips.js';

/** Whether a path is to give its first match, or all of them. */
export type Want = 'one' | 'all';

const METHODS = { '+': 'plus', '-': 'minus', '*': 'times' };
const BUILT_IN_VARIABLES = ['this', 'parent', 'root', 'index'];

/** Writes the statements that work out an expression. It throws an {@link ExpressionError}. */
export function compileExpression(program: Program, expression: Expression, scope: Scope, want: Want = 'one'): Operand {
  const operand = compileAsItIs(program, expression, scope, want);
  return want === 'one' ? single(program, operand) : operand;
}

export function compileTest(program: Program, expression: Expression, scope: Scope): string {
  return truthOf(program, compileExpression(program, expression, scope));
}

function compileAsItIs(program: Program, expression: Expression, scope: Scope, want: Want): Operand {
  switch (expression.kind) {
    case 'literal': {
      const { value } = expression;
      if (typeof value === 'string') return { code: literal(value), type: 'text' };
      if (typeof value === 'boolean') return { code: `${value}`, type: 'boolean' };
      return value === undefined ? EMPTY : { code: program.bind(value), type: 'number' };
    }
    case 'path':
      return want === 'one' ? firstMatch(program, expression, scope) : allMatches(program, expression, scope);
    case 'variable':
      return scope.variables.get(expression.name) ?? unknownVariable(expression.name, expression, scope);
    case 'index':
      if (scope.index === undefined) {
        throw new ExpressionError('there is no $index here', expression, 'it counts the items of an $each or a filter');
      }
      return { code: program.declare(`${program.bind(Decimal)}.ofInteger(${scope.index})`), type: 'number' };
    case 'not':
      return { code: program.declare(`!${compileTest(program, expression.operand, scope)}`), type: 'boolean' };
    case 'negate': {
      const operand = compileExpression(program, expression.operand, scope);
      const code = program.declare(`${convert(program, operand, 'number', scope)}?.negated()`);
      return { code, type: 'number', origin: operand.origin };
    }
    case 'call':
      return compileCall(program, expression, scope, want);
    case 'binary':
      return compileBinary(program, expression, scope, want);
  }
}

function unknownVariable(name: string, expression: Expression, scope: Scope): never {
  const known = [...scope.variables.keys(), ...BUILT_IN_VARIABLES].map((variable) => `$${variable}`);
  throw new ExpressionError(`unknown variable "$${name}"`, expression, suggest(`$${name}`, known));
}

function compileBinary(program: Program, binary: Binary, scope: Scope, want: Want): Operand {
  const { operator } = binary;
  if (operator === '??') return compileDefault(program, binary, scope, want);
  if (operator === 'and' || operator === 'or') {
    checkLogic(binary);
    const code = program.declare(compileTest(program, binary.left, scope));
    program.block(`if (${operator === 'and' ? code : `!${code}`})`, () => {
      program.emit(`${code} = ${compileTest(program, binary.right, scope)};`);
    });
    return { code, type: 'boolean' };
  }

  const left = compileExpression(program, binary.left, scope);
  const right = compileExpression(program, binary.right, scope);
  const origin = left.origin ?? right.origin;
  switch (operator) {
    case '&': {
      const texts = [left, right].map((side) => convert(program, side, 'text', scope));
      return { code: program.declare(program.call(concatenate, ...texts)), type: 'text', origin };
    }
    case '+':
    case '-':
    case '*':
    case '/':
      return { code: calculate(program, operator, left, right, scope), type: 'number', origin };
    default:
      return { code: compare(program, operator, left, right, scope), type: 'boolean' };
  }
}

function compileDefault(program: Program, { left, right }: Binary, scope: Scope, want: Want): Operand {
  const merge = new Merge(program);
  const first = compileExpression(program, left, scope, want);
  merge.take(first);
  const value = first.type === 'list' ? program.call(firstFilled, first.code, 'run') : first.code;
  program.block(`if (${value} === undefined)`, () => merge.take(compileExpression(program, right, scope, want)));
  return merge.result();
}

function calculate(program: Program, operator: Arithmetic, left: Operand, right: Operand, scope: Scope): string {
  const [a, b] = [convert(program, left, 'number', scope), convert(program, right, 'number', scope)];
  if (operator === '/') program.blame(originOf(right, scope));
  const result = operator === '/' ? program.call(divide, a, b) : `${a}.${METHODS[operator]}(${b})`;
  return program.declare(`${a} === undefined || ${b} === undefined ? undefined : ${result}`);
}

function compare(program: Program, operator: Comparison, left: Operand, right: Operand, scope: Scope): string {
  const isEquality = operator === '==' || operator === '!=';
  const sideOf = (side: Operand, other: Operand): string => {
    program.blame(originOf(side.origin ? side : other, scope));
    return program.declare(program.call(isEquality ? forEquality : forOrder, side.code, other.code, 'run'));
  };
  const sides = [sideOf(left, right), sideOf(right, left)];
  if (isEquality) return program.declare(`${operator === '!=' ? '!' : ''}${program.call(areEqual, ...sides)}`);
  return program.declare(`${program.call(order, ...sides)} ${operator} 0`);
}
