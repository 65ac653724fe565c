import type { Structure, StructureNode } from '../../../schemas/structure.js';
import type { Branch, Twig } from './unroll.js';

/** A tree of up to this many nodes is easiest to read when it is written out. */
const MOST_IN_PLACE = 1000;

/** Writes a small tree out in place. In a large one, what is used more than once goes under `types`. */
export function layOut(top: Branch): Structure {
  const shared = isSmall(top) ? new Map<Branch, string>() : nameShared(top);
  const nodeOf = ({ node, branch }: Twig): StructureNode => {
    const ref = branch && shared.get(branch);
    if (ref !== undefined) return { ...node, ref };
    if (branch === undefined || (branch.twigs.length === 0 && node.type)) return node;
    return { ...node, children: branch.twigs.map(nodeOf) };
  };
  const children = top.twigs.map(nodeOf);
  if (shared.size === 0) return { version: 1, children };
  const types = Object.fromEntries([...shared].map(([branch, name]) => [name, branch.twigs.map(nodeOf)]));
  return { version: 1, children, types };
}

function isSmall(top: Branch): boolean {
  const twigs = [...top.twigs];
  for (const { branch } of twigs) {
    if (twigs.length + (branch?.twigs.length ?? 0) > MOST_IN_PLACE) return false;
    twigs.push(...(branch?.twigs ?? []));
  }
  return true;
}

function nameShared(top: Branch): Map<Branch, string> {
  const uses = new Map([[top, 1]]);
  for (const { twigs } of uses.keys()) {
    for (const { branch } of twigs) if (branch) uses.set(branch, (uses.get(branch) ?? 0) + 1);
  }
  const shared = new Map<Branch, string>();
  const namesakes = new Map<string, number>();
  for (const [branch, count] of uses) {
    if (count === 1 || branch.twigs.length === 0) continue;
    const number = (namesakes.get(branch.name) ?? 0) + 1;
    namesakes.set(branch.name, number);
    // No XML name holds a tilde, so these are free.
    shared.set(branch, number === 1 ? branch.name : `${branch.name}~${number}`);
  }
  return shared;
}
