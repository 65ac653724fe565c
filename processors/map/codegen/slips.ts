import { Decimal } from '../decimal.js';
import { type Binary, type Call, type Expression, ExpressionError, type Path } from '../syntax/ast.js';
import { type Shape, TOP, type Vocabulary } from '../../../schemas/vocabulary.js';
import type { Known, Scope } from './operand.js';

// Expressions that are well-formed, yet would quietly give nothing or the wrong match.

/** Segments that are picked by a numeric code, and that rarely come ten times in one place. */
const CODED_TAGS = new Set(['CNT', 'CUX', 'DTM', 'LOC', 'MOA', 'PAT', 'PCD', 'PYT', 'QTY', 'REF', 'TAX', 'TDT']);
const LEAST_CODE = 10;

/** The name of the nodes that a path gives, where that is known. `current` is that of the current node. */
function nameOfMatches(expression: Expression, current: string | undefined): string | undefined {
  if (expression.kind !== 'path') return undefined;
  const last = expression.steps.findLast(({ kind }) => kind !== 'filter');
  if (last === undefined && expression.from === 'root') return TOP;
  if (last === undefined) return expression.from === 'this' ? current : undefined;
  return last.kind === 'name' ? last.name : undefined;
}

function shapeOfMatches(expression: Expression, scope: Scope): Shape | undefined {
  if (expression.kind === 'variable') return scope.variables.get(expression.name)?.shape;
  if (expression.kind !== 'path') return undefined;
  const { from, steps } = expression;
  let shape = from === 'this' ? scope.shape : from === 'root' ? scope.rootShape : shapeOfMatches(from, scope);
  for (const step of steps) {
    if (step.kind === 'parent') shape = shape?.parent;
    else if (step.kind !== 'filter') shape = shape?.after(step.kind === 'name' ? step.name : step.position);
  }
  return shape;
}

export function knownOfMatches(expression: Expression, scope: Scope): Known {
  return { nodeName: nameOfMatches(expression, scope.nodeName), shape: shapeOfMatches(expression, scope) };
}

export function checkPath(path: Path, scope: Scope, vocabulary: Vocabulary | undefined): void {
  path.steps.forEach((step, offset) => {
    const { nodeName: owner, shape } = knownOfMatches({ ...path, steps: path.steps.slice(0, offset) }, scope);
    if (step.kind === 'filter') checkFilter(step.filter, owner, vocabulary);
    if (step.kind !== 'name' && step.kind !== 'position') return;
    const sought = step.kind === 'name' ? step.name : step.position;
    const objection = vocabulary?.objectionTo(sought, owner) ?? shape?.objectionTo(sought);
    if (objection) throw new ExpressionError(objection.message, path, objection.hint);
  });
}

function checkFilter(filter: Expression, owner: string | undefined, vocabulary: Vocabulary | undefined): void {
  if (filter.kind === 'literal' && filter.value instanceof Decimal) {
    const position = filter.value.toInteger() ?? 0;
    if (position < 1) {
      throw new ExpressionError('positions are whole numbers from 1', filter, "a first value goes in quotes: ['0']");
    }
    const written = String(position).padStart(filter.end - filter.start, '0');
    if (written.startsWith('0') || (position >= LEAST_CODE && CODED_TAGS.has(owner ?? ''))) {
      const hint = `write ['${written}'] for the qualifier, or [$index == ${position}] for the position`;
      throw new ExpressionError(`without quotes, ${written} is a position`, filter, hint);
    }
  }
  if (
    filter.kind === 'binary' &&
    isEquality(filter) &&
    filter.left.kind === 'literal' &&
    filter.right.kind === 'literal'
  ) {
    throw new ExpressionError('this compares two fixed values', filter, "read the match with $this: [$this.2 == 'X']");
  }
  const name = filter.kind === 'path' && filter.steps.length === 1 ? firstName(filter) : undefined;
  if (name !== undefined && owner !== undefined && vocabulary && !vocabulary.mayHold(owner, name)) {
    throw new ExpressionError(`${owner} never holds a ${name}`, filter, `a first value goes in quotes: ['${name}']`);
  }
}

/** `x == 'A' or 'B'` and `['A' or 'B']` pass for everything. */
export function checkLogic({ operator, left, right }: Binary): void {
  if (!isText(right) || !(isText(left) || isEquality(left))) return;
  const hint = `compare on both sides, as in $this.1 == 'A' ${operator} $this.1 == 'B'`;
  throw new ExpressionError('a fixed text is no test', right, hint);
}

/** `max(a, b)` may mean the greater of two, or the greatest `b` in any `a`. */
export function checkListAndItem(call: Call, vocabulary: Vocabulary | undefined): void {
  const [list, each] = call.args;
  const name = each && firstName(each);
  if (list === undefined || name === undefined || name.startsWith('@')) return;
  if (vocabulary?.isGroup(nameOfMatches(list, undefined) ?? '')) return;
  const between = `if(a ${call.name === 'min' ? '<' : '>'} b, a, b)`;
  const hint = `write ${between} to choose between two values, or ${call.name}(a.b) for the b of every a`;
  throw new ExpressionError(`${call.name}(a, b) looks for b inside each a`, call, hint);
}

/** The name that a path looks up in the current node. */
function firstName(expression: Expression): string | undefined {
  const first = expression.kind === 'path' && expression.from === 'this' ? expression.steps[0] : undefined;
  return first?.kind === 'name' ? first.name : undefined;
}

function isText(expression: Expression): boolean {
  return expression.kind === 'literal' && typeof expression.value === 'string';
}

function isEquality(expression: Expression): boolean {
  return expression.kind === 'binary' && (expression.operator === '==' || expression.operator === '!=');
}
