import { expect } from 'vitest';
import { MemoryContent } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import type { Parser } from '../../../schemas/processor.js';
import type { ParsedRecord, SourceNode } from '../../../schemas/record.js';

type Input = string | Buffer;

/** Every record and rejection of a document, in order. */
export function outcomesOf(parser: Parser, input: Input, chunkBytes?: number) {
  const steps = [...parser.read(new MemoryContent(Buffer.from(input), chunkBytes))];
  return steps.flatMap((step) => (step instanceof Rejection ? [step] : step));
}

export function recordOf(parser: Parser, input: Input) {
  const outcomes = outcomesOf(parser, input);
  expect(outcomes).toEqual([expect.objectContaining({ format: expect.any(String) })]);
  return outcomes[0] as ParsedRecord;
}

export function written(outcome: ParsedRecord | Rejection) {
  return outcome instanceof Rejection ? outcome.faults : JSON.parse(outcome.json().toString());
}

export function dataOf(parser: Parser, input: Input) {
  return written(recordOf(parser, input)).data;
}

/** The first fault of a document that is rejected before any record. */
export function faultOf(parser: Parser, input: Input) {
  const outcomes = outcomesOf(parser, input);
  expect(outcomes).toEqual([expect.any(Rejection)]);
  return (outcomes[0] as Rejection).faults[0]!;
}

export function select(record: ParsedRecord, ...steps: (string | number)[]) {
  let nodes: readonly SourceNode[] = [record.root()];
  for (const step of steps)
    nodes = nodes.flatMap((node) => (typeof step === 'string' ? node.children(step) : node.at(step)));
  return nodes;
}

export function valuesAt(record: ParsedRecord, ...steps: (string | number)[]) {
  return select(record, ...steps).map((node) => node.value());
}

/** All that a mapping can see of a node, given the names that it might ask for. */
function view(node: SourceNode, names: readonly string[]): unknown {
  for (const name of names) expect(node.child(name)?.place()).toEqual(node.children(name)[0]?.place());
  return {
    own: [node.value(), node.qualifier(), node.json(), node.place(), node.parent()?.place()],
    named: names.map((name) => node.children(name).map((child) => [child.json(), child.place()])),
    placed: [1, 2, 3].map((position) => [node.at(position).map((child) => child.json()), node.valueAt(position, 1)]),
    inside: node.children('*').map((child) => view(child, names)),
  };
}

export function expectSameWhenDecoded(parser: Parser, record: ParsedRecord, names: readonly string[]) {
  const decoded = parser.decode(record.json().toString());
  expect(decoded.json()).toBe(record.json());
  expect(decoded.warnings).toEqual(record.warnings);
  expect(view(decoded.root(), names)).toEqual(view(record.root(), names));
}
