import { Decimal } from '../decimal.js';
import { containerAt, hasQualifier, isNull, nodesOf, selects, spread, toSelector, valueOf } from '../runtime/nodes.js';
import { type Expression, type Path, readsCurrent, type Step } from '../syntax/ast.js';
import { compileExpression, compileTest, type Want } from './expression.js';
import type { Known, Operand, Scope } from './operand.js';
import { literal, type Program } from './program.js';
import { checkPath, knownOfMatches } from './slips.js';

/** Writes the code for one match, given the variable that holds it. */
type Visit = (node: string) => void;

/** The first match that is not empty. Its loops end there, and trailing positions are read without making nodes. */
export function firstMatch(program: Program, path: Path, scope: Scope): Operand {
  // The walk below does not see the trailing positions.
  checkPath(path, scope, program.vocabulary);
  const steps = [...path.steps];
  const positions: number[] = [];
  for (let last = steps.at(-1); last?.kind === 'position' && positions.length < 2; last = steps.at(-1)) {
    positions.unshift(last.position);
    steps.pop();
  }
  const [position, inner = 0] = positions;
  const [code, source, search] = [program.declare(), program.declare(), program.name('search')];
  program.block(`${search}:`, () => {
    walk(program, { ...path, steps }, scope, 'one', (node) => {
      const value =
        position === undefined
          ? program.call(valueOf, node, 'run')
          : `${node}.valueAt(${position}, ${inner}) ?? ${program.call(containerAt, node, position, inner, 'run')}`;
      program.emit(`${source} = ${node}; if ((${code} = ${value}) !== undefined) break ${search};`);
    });
  });
  const origin = { node: source, positions: position === undefined ? 'undefined' : program.bind([position, inner]) };
  return { code, type: 'any', origin };
}

export function allMatches(program: Program, path: Path, scope: Scope): Operand {
  const code = program.declare('[]');
  walk(program, path, scope, 'all', (node) => program.emit(`${code}.push(${node});`));
  return { code, type: 'list' };
}

/** Repeats the body for each match, in a scope where that match is the current node. */
export function forEachMatch(program: Program, list: Path, scope: Scope, body: (item: Scope) => void): void {
  const visit = itemVisitor(program, scope, body, knownOfMatches(list, scope));
  if (list.steps.length > 0 || typeof list.from !== 'string') {
    walk(program, list, scope, 'all', visit);
    return;
  }
  loop(program, program.call(spread, list.from === 'root' ? 'root' : scope.node, 'run'), visit);
}

/** The same, over code that gives an array of nodes. */
export function forEachNode(
  program: Program,
  nodes: string,
  scope: Scope,
  body: (item: Scope) => void,
  known: Known = { nodeName: undefined, shape: undefined },
): void {
  loop(program, nodes, itemVisitor(program, scope, body, known));
}

function itemVisitor(program: Program, scope: Scope, body: (item: Scope) => void, known: Known): Visit {
  const index = program.declare('0');
  return (node) => {
    program.emit(`${index}++;`);
    program.block(`if (run.format !== "json" || !${program.call(isNull, node)})`, () =>
      body({ ...scope, ...known, node, index }),
    );
  };
}

function compileNodes(program: Program, expression: Expression, scope: Scope): string {
  return program.call(nodesOf, compileExpression(program, expression, scope, 'all').code, scope.node);
}

function loop(program: Program, nodes: string, visit: Visit): void {
  const [list, offset] = [program.declare(nodes), program.name('i')];
  program.block(`for (let ${offset} = 0; ${offset} < ${list}.length; ${offset}++)`, () => {
    visit(program.declare(`${list}[${offset}]`));
  });
}

/** Turns a path into nested loops, one for each step. */
function walk(program: Program, path: Path, scope: Scope, want: Want, visit: Visit): void {
  checkPath(path, scope, program.vocabulary);
  const { from, steps } = path;
  /** Filters count the candidates of one parent, so they start anew before each loop. */
  const after = (offset: number): Visit => {
    const step = steps[offset];
    if (step === undefined) return visit;
    if (step.kind !== 'filter') return (node) => take(program, step, node, want, after(offset + 1));
    const known = knownOfMatches({ ...path, steps: steps.slice(0, offset) }, scope);
    const passes = compileFilter(program, step.filter, scope, known);
    const rest = after(offset + 1);
    return (node) => program.block(`if (${passes(node)})`, () => rest(node));
  };

  if (typeof from !== 'string') {
    loop(program, compileNodes(program, from, scope), after(0));
    return;
  }
  const start = from === 'root' ? 'root' : scope.node;
  if (steps[0]?.kind === 'filter') loop(program, program.call(spread, start, 'run'), after(0));
  else after(0)(start);
}

function take(program: Program, step: Exclude<Step, { kind: 'filter' }>, from: string, want: Want, visit: Visit): void {
  if (step.kind === 'position') {
    loop(program, `${from}.at(${step.position})`, visit);
    return;
  }
  if (step.kind === 'parent') {
    const parent = program.declare(`${from}.parent()`);
    program.block(`if (${parent} !== undefined)`, () => visit(parent));
    return;
  }
  const name = literal(step.name);
  if (want === 'all') {
    loop(program, `${from}.children(${name})`, visit);
    return;
  }
  // The first child is usually the one, so the list of them all is made only when it is not.
  const [node, list, offset] = [program.name('n'), program.name('l'), program.name('i')];
  const first = `let ${node} = ${from}.child(${name}), ${list}, ${offset} = 0`;
  const next = `${node} = (${list} ??= ${from}.children(${name}))[++${offset}]`;
  program.block(`for (${first}; ${node} !== undefined; ${next})`, () => visit(node));
}

/** Writes what a filter needs before its loop, and gives the writer of its test for one candidate. */
function compileFilter(program: Program, filter: Expression, scope: Scope, known: Known): (node: string) => string {
  if (filter.kind === 'literal' && typeof filter.value === 'string') {
    const qualifier = literal(filter.value);
    return (node) => program.call(hasQualifier, node, qualifier);
  }
  const index = program.declare('0');
  if (isNumeric(program, filter) || !readsCurrent(filter)) {
    const selector = program.declare(program.call(toSelector, compileExpression(program, filter, scope).code));
    return (node) => program.call(selects, selector, node, `++${index}`);
  }
  return (node) => {
    program.emit(`${index}++;`);
    return compileTest(program, filter, { ...scope, ...known, node, index });
  };
}

function isNumeric(program: Program, expression: Expression): boolean {
  switch (expression.kind) {
    case 'literal':
      return expression.value instanceof Decimal;
    case 'binary':
      return expression.operator === '??' ? isNumeric(program, expression.left) : /^[-+*/]$/.test(expression.operator);
    case 'call': {
      const called = program.functions.get(expression.name);
      if (called?.implementation !== 'choice') return called?.returns === 'number';
      return expression.args.slice(1).every((branch) => isNumeric(program, branch));
    }
    default:
      return expression.kind === 'index' || expression.kind === 'negate';
  }
}
