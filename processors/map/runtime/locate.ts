import { FaultError, type Place, Rejection } from '../../../schemas/fault.js';
import type { SourceNode } from '../../../schemas/record.js';
import { nodesAt } from './nodes.js';

/** The way to a target field. A number stands for an array's position, and says which counter holds it. */
export type FieldPath = readonly (string | number)[];

/** The positions that `valueAt` was given. */
export type Positions = readonly [position: number, inner: number];

/** Turns what a compiled mapping caught, and what it was working on, into a fault located at both ends. */
export function locate(
  error: unknown,
  node: SourceNode | undefined,
  positions: Positions | undefined,
  field: FieldPath | undefined,
  counters: readonly number[],
): Rejection {
  if (!(error instanceof FaultError)) throw error;
  const place: Place = { ...sourceOf(node, positions)?.place() };
  if (field?.length) place.field = nameOf(field, counters);
  return new Rejection([error.fault]).within(place);
}

function sourceOf(node: SourceNode | undefined, positions: Positions | undefined): SourceNode | undefined {
  if (node === undefined || positions === undefined) return node;
  const matches = nodesAt(node, ...positions);
  return matches.find((match) => match.value() !== undefined) ?? matches[0] ?? node;
}

function nameOf(field: FieldPath, counters: readonly number[]): string {
  const parts = field.map((part) => {
    if (typeof part === 'number') return `[${counters[part]}]`;
    return /^\[\d+]$/.test(part) ? part : `.${part}`;
  });
  return parts.join('').replace(/^\./, '');
}
