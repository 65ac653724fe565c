import type { Place } from '../../../schemas/fault.js';
import type { ParsedRecord, SourceNode } from '../../../schemas/record.js';
import { LoopNode } from '../../parse/edi/loop-node.js';
import { isPositional } from '../record-tree.js';
import type { Trail } from './tree-check.js';

/** The place in a record that a trail leads to, or the last one on the way. */
export function sourcePlace(record: ParsedRecord, trail: Trail | undefined): Place {
  return nodeAt(record, trail).place();
}

function nodeAt(record: ParsedRecord, trail: Trail | undefined): SourceNode {
  if (trail === undefined) return record.root();
  const { before, key, position } = trail;
  const holder = nodeAt(record, before);
  if (key === undefined) return holder.at(position)[0] ?? holder;
  if (record.format === 'idoc' && key === '1') return holder;
  const matches = !isPositional(record.format)
    ? holder.children(key)
    : before === undefined
      ? segmentsIn(holder).filter((segment) => (JSON.parse(segment.json()) as string[])[0] === key)
      : holder.at(Number(key));
  return matches[Math.max(0, position - 1)] ?? holder;
}

function segmentsIn(node: SourceNode): SourceNode[] {
  return node instanceof LoopNode ? node.members().flatMap(segmentsIn) : [node];
}

/** The target field that a trail leads to: `lines[1].quantity`. */
export function fieldName(trail: Trail | undefined): string {
  if (trail === undefined) return '';
  const { before, key, position } = trail;
  return [fieldName(before), key].filter(Boolean).join('.') + (position === 0 ? '' : `[${position}]`);
}
