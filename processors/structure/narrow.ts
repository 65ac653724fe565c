import type { Structure, StructureNode } from '../../schemas/structure.js';
import { ANY, type RecordPath } from '../parse/tree/record-path.js';
import { isWildcard, type Layout, Layouts } from './layout.js';

const ANYTHING: readonly StructureNode[] = [
  { name: '*', min: 0, max: 'unbounded' },
  { name: '@*', min: 0 },
];

/**
 * The structure of the records that a `records` path cuts from a document. The given one may describe the document
 * or already one record. Undefined if it does neither.
 */
export function recordStructure(structure: Structure, path: RecordPath, format: 'xml' | 'json'): Structure | undefined {
  const layouts = new Layouts(structure);
  const { nodes, mayBeOther } = follow(layouts, path);
  const [first, second] = nodes;
  if (format === 'json') {
    if (first === undefined && !mayBeOther) return structure;
    return first && !second && !mayBeOther ? inside(structure, first) : { ...structure, children: ANYTHING };
  }
  const last = path.steps.at(-1) ?? '';
  if (first === undefined && (last === ANY || layouts.top.members.has(last))) return structure;
  if (first === undefined && !mayBeOther) return undefined;
  const children = nodes.map((node): StructureNode => {
    // Nothing tells a record from another of its name that has a different type.
    const isAmbiguous = nodes.some(
      (other) => other.name === node.name && (other.ref ?? other.children) !== (node.ref ?? node.children),
    );
    return { ...node, min: 0, max: 1, ...(isAmbiguous && { cut: true }) };
  });
  return { ...structure, children: mayBeOther ? [...children, ...ANYTHING] : children };
}

/** The structure of what a node holds. */
export function inside(structure: Structure, { children, ref, cut }: StructureNode): Structure {
  return { ...structure, children: cut ? ANYTHING : (children ?? structure.types?.[ref ?? ''] ?? []) };
}

function follow(layouts: Layouts, { steps, isAnywhere }: RecordPath): { nodes: StructureNode[]; mayBeOther: boolean } {
  let holders = new Set([layouts.top]);
  if (isAnywhere) for (const layout of holders) for (const node of nodesOf(layout, ANY)) holders.add(layouts.of(node));
  let nodes: StructureNode[] = [];
  let mayBeOther = false;
  for (const step of steps) {
    mayBeOther ||=
      nodes.some(({ cut }) => cut) || [...holders].some(({ isOpen, members }) => isOpen || members.has('*'));
    nodes = [...holders].flatMap((layout) => nodesOf(layout, step));
    holders = new Set(nodes.map((node) => layouts.of(node)));
  }
  return { nodes, mayBeOther };
}

function nodesOf({ members }: Layout, step: string): StructureNode[] {
  const matches = [...members.values()].filter(({ name }) => (step === ANY ? !name.startsWith('@') : name === step));
  return matches.filter(({ name }) => !isWildcard(name)).map(({ nodes }) => nodes[0]);
}
