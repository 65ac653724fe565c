import { isTrue, toInteger, toNumber, toPlain, toText } from '../runtime/convert.js';
import { firstFilled, resolve } from '../runtime/nodes.js';
import { isNode } from '../runtime/value.js';
import { type Shape, TOP } from '../../../schemas/vocabulary.js';
import type { Program } from './program.js';

/** Code for the node that a value was read from, and for the positions within it. */
export interface Origin {
  readonly node: string;
  readonly positions: string;
}

/** The result of compiled code. It may be empty, whatever its type. */
export interface Operand {
  /** A variable or a constant, so it can be used more than once. */
  readonly code: string;
  /** `any` is one value or container; `list` may be one or several. */
  readonly type: 'text' | 'number' | 'boolean' | 'any' | 'list';
  readonly origin?: Origin | undefined;
  /** That of a variable's nodes. */
  readonly shape?: Shape | undefined;
}

/** What an expression can see. */
export interface Scope {
  /** Code for the current node. */
  readonly node: string;
  /** The name that led to it, where that is known. */
  readonly nodeName?: string | undefined;
  /** What the source structure says of it, and of the top of the record. */
  readonly shape: Shape | undefined;
  readonly rootShape: Shape | undefined;
  /** Code for its position, inside a repetition. */
  readonly index: string | undefined;
  readonly variables: ReadonlyMap<string, Operand>;
}

/** What is known of the nodes of a list before there are any. */
export type Known = Pick<Scope, 'nodeName' | 'shape'>;

export function topScope(shape: Shape | undefined): Scope {
  return { node: 'root', nodeName: TOP, shape, rootShape: shape, index: undefined, variables: new Map() };
}

export const EMPTY: Operand = { code: 'undefined', type: 'any' };

export function originOf(operand: Operand | undefined, scope: Scope): Origin {
  if (operand?.origin === undefined) return { node: scope.node, positions: 'undefined' };
  return { node: `${operand.origin.node} ?? ${scope.node}`, positions: operand.origin.positions };
}

/** The first of a list's values. */
export function single(program: Program, operand: Operand): Operand {
  if (operand.type !== 'list') return operand;
  const item = program.declare(program.call(firstFilled, operand.code, 'run'));
  const fromSource = program.call(isNode, item);
  const origin = {
    node: `(${fromSource} ? ${item} : ${operand.origin?.node ?? 'undefined'})`,
    positions: operand.origin ? `(${fromSource} ? undefined : ${operand.origin.positions})` : 'undefined',
  };
  return { code: program.declare(program.call(resolve, item, 'run')), type: 'any', origin };
}

export function truthOf(program: Program, { code, type }: Operand): string {
  return type === 'boolean' ? `(${code} === true)` : program.call(isTrue, code);
}

const CONVERSIONS = { text: toText, number: toNumber, integer: toInteger, plain: toPlain };

/** Converts one value, blaming its origin if that fails. */
export function convert(
  program: Program,
  operand: Operand,
  type: keyof typeof CONVERSIONS | 'boolean' | 'any',
  scope: Scope,
): string {
  if (type === 'boolean') return program.declare(truthOf(program, operand));
  if (type === 'any' || type === operand.type || (type === 'plain' && operand.type !== 'any')) return operand.code;
  program.blame(originOf(operand, scope));
  return program.declare(program.call(CONVERSIONS[type], operand.code, 'run'));
}

/** The result of branches, of which one runs. It keeps the origin of the branch that did. */
export class Merge {
  readonly code: string;
  private readonly origin: Origin;
  private readonly types = new Set<Operand['type']>();

  constructor(private readonly program: Program) {
    this.code = program.declare();
    this.origin = { node: program.declare(), positions: program.declare() };
  }

  take(operand: Operand): void {
    const { node = 'undefined', positions = 'undefined' } = operand.origin ?? {};
    this.program.emit(`${this.code} = ${operand.code};`);
    this.program.emit(`${this.origin.node} = ${node}; ${this.origin.positions} = ${positions};`);
    if (operand.code !== EMPTY.code) this.types.add(operand.type);
  }

  result(): Operand {
    const [first = 'any'] = this.types;
    const mixed = this.types.has('list') ? 'list' : 'any';
    return { code: this.code, type: this.types.size > 1 ? mixed : first, origin: this.origin };
  }
}
