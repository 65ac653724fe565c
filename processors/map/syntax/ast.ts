import type { Decimal } from '../decimal.js';

/** Offsets in the YAML string, whose `=` is at 0. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/';
export type Operator = Comparison | Arithmetic | '&' | '??' | 'and' | 'or';

export type Step =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'position'; readonly position: number }
  | { readonly kind: 'parent' }
  | { readonly kind: 'filter'; readonly filter: Expression };

export interface Path extends Span {
  readonly kind: 'path';
  readonly from: 'this' | 'root' | Expression;
  readonly steps: readonly Step[];
}

export interface Call extends Span {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface Binary extends Span {
  readonly kind: 'binary';
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
}

export type Expression =
  | Path
  | Call
  | Binary
  | (Span & { readonly kind: 'literal'; readonly value: string | boolean | Decimal | undefined })
  | (Span & { readonly kind: 'variable'; readonly name: string })
  | (Span & { readonly kind: 'index' })
  | (Span & { readonly kind: 'not' | 'negate'; readonly operand: Expression });

/** A mistake in an expression, found while reading or compiling it. */
export class ExpressionError extends Error {
  constructor(
    message: string,
    readonly span: Span,
    readonly hint?: string,
  ) {
    super(message);
  }
}

function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'path': {
      const filters = expression.steps.flatMap((step) => (step.kind === 'filter' ? [step.filter] : []));
      return typeof expression.from === 'string' ? filters : [expression.from, ...filters];
    }
    case 'call':
      return expression.args;
    case 'binary':
      return [expression.left, expression.right];
    case 'not':
    case 'negate':
      return [expression.operand];
    default:
      return [];
  }
}

export function readsVariable(expression: Expression, names: readonly string[]): boolean {
  if (expression.kind === 'variable') return names.includes(expression.name);
  return partsOf(expression).some((part) => readsVariable(part, names));
}

/** Whether the result depends on the current node or on its position. */
export function readsCurrent(expression: Expression): boolean {
  if (expression.kind !== 'path') return expression.kind === 'index' || partsOf(expression).some(readsCurrent);
  return expression.from === 'this' || (expression.from !== 'root' && readsCurrent(expression.from));
}

/** Whether it reads the current node, and only by the names of children, which a plain value does not have. */
export function readsOnlyChildren(expression: Expression): boolean {
  if (expression.kind !== 'path') {
    const readers = partsOf(expression).filter(readsCurrent);
    return readers.length > 0 && readers.every(readsOnlyChildren);
  }
  const [first] = expression.steps;
  return expression.from === 'this' && first?.kind === 'name' && !/^[@#*]/.test(first.name);
}
