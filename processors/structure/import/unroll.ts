import type { StructureNode } from '../../../schemas/structure.js';
import { findCircles } from './circles.js';
import type { Member, MembersOf } from './members.js';
import { type Content, remembered, schemaFault } from './model.js';
import { DEFAULT_RECURSION_DEPTH, type ImportOptions } from './options.js';

/** A type's children at some depth of recursion. Places where they come out alike have the same object. */
export interface Branch {
  readonly name: string;
  readonly twigs: Twig[];
}

export interface Twig {
  readonly node: StructureNode;
  readonly branch?: Branch;
}

/** The types that lead to a place, its own last, as far as they can occur again below it. */
type Trail = readonly Content[];

const MOST_NODES = 500_000;
/** The ways through a circle of types grow as a factorial. Past this many nodes, they are not told apart. */
const MOST_NODES_OF_A_CIRCLE = 5000;

/** Follows the types from `top` on, and cuts where the limits on recursion and duplicates say so. */
export function unroll(top: Content, membersOf: MembersOf, options: ImportOptions, file: string): Branch {
  const { maxRecursionDepth = DEFAULT_RECURSION_DEPTH, maxDuplicatedElementCount: mostDuplicates } = options;
  const leavesOf = remembered((content: Content) => leavesIn(membersOf(content)));
  const innerTypes = remembered((content: Content) => new Set([...leavesOf(content)].flatMap((m) => m.content ?? [])));
  const circles = findCircles(top, innerTypes);
  const numbers = new Map([...circles.keys()].map((content, index) => [content, index]));

  const keyOf = (trail: Trail): string => {
    const [own, ...above] = trail.map((content) => numbers.get(content)).reverse();
    return `${own} ${above.sort().join()}`;
  };
  const isTooDeep = (trail: Trail, next: Content): boolean =>
    trail.filter((content) => content === next).length > maxRecursionDepth;

  const isTangled = remembered((circle: ReadonlySet<Content>): boolean => {
    const trails = new Map([...circle].map((content): [string, Trail] => [keyOf([content]), [content]]));
    let nodes = 0;
    for (const trail of trails.values()) {
      const content = trail.at(-1) as Content;
      if ((nodes += leavesOf(content).size) > MOST_NODES_OF_A_CIRCLE) return true;
      for (const next of innerTypes(content)) {
        if (!circle.has(next) || isTooDeep(trail, next)) continue;
        const longer = [...trail, next];
        if (!trails.has(keyOf(longer))) trails.set(keyOf(longer), longer);
      }
    }
    return false;
  });

  /** The part of a trail that counts for the next type. In a tangle, only a type directly inside itself does. */
  const countedFor = (next: Content, trail: Trail): Trail => {
    const last = trail.at(-1) as Content;
    const circle = circles.get(next);
    if (!circle?.has(last)) return [];
    return last === next || mostDuplicates !== undefined || !isTangled(circle) ? trail : [];
  };

  const branches = new Map<string | symbol, { branch: Branch; trail: Trail }>();
  const written = new Map<string, number>();
  let nodes = 0;

  const branchAt = (key: string | symbol, trail: Trail): Branch => {
    const entry = branches.get(key) ?? { branch: { name: trail.at(-1)?.name ?? '', twigs: [] }, trail };
    branches.set(key, entry);
    return entry.branch;
  };

  const twigOf = ({ node, content, members }: Member, trail: Trail): Twig => {
    if (++nodes > MOST_NODES) {
      const hint = 'Lower the limits on recursion and duplicates, or do without group nodes.';
      throw schemaFault('too-large', `the structure would have more than ${MOST_NODES} nodes`, { file }, hint);
    }
    if (members) return { node, branch: { name: node.name, twigs: members.map((member) => twigOf(member, trail)) } };
    if (content === undefined) return { node };
    const above = countedFor(content, trail);
    if (isTooDeep(above, content)) return { node: { ...node, cut: true } };
    const below = [...above, content];
    if (mostDuplicates === undefined || !content.particle) return { node, branch: branchAt(keyOf(below), below) };
    const count = (written.get(node.name) ?? 0) + 1;
    written.set(node.name, count);
    return count > mostDuplicates ? { node: { ...node, cut: true } } : { node, branch: branchAt(Symbol(), below) };
  };

  // Level by level, so that the duplicates that are kept are those nearest the root.
  const result = branchAt(Symbol(), [top]);
  for (const { branch, trail } of branches.values()) {
    for (const member of membersOf(trail.at(-1) as Content)) branch.twigs.push(twigOf(member, trail));
  }
  return result;
}

function leavesIn(members: readonly Member[]): Set<Member> {
  const found = new Set(members);
  for (const member of found) for (const inner of member.members ?? []) found.add(inner);
  return found;
}
