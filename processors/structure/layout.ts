import type { Structure, StructureNode } from '../../schemas/structure.js';

/** A name that a node may hold, with the groups around it worked in. */
export interface Member {
  readonly name: string;
  /** Several if the name stands in more than one place. */
  readonly nodes: [StructureNode, ...StructureNode[]];
  min: number;
  max: number;
  /** Within one `run`, a lower `rank` comes first. Only a sequence that does not repeat fixes an order. */
  order: { readonly run: number; readonly rank: number } | undefined;
}

/** A node's children as a tree of groups. */
export type Particle = { readonly min: number; readonly max: number } & (
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Particle[] }
);

/** What a node may hold. */
export interface Layout {
  readonly members: ReadonlyMap<string, Member>;
  readonly required: readonly Member[];
  readonly groups: readonly Particle[];
  /** A group was cut, so it may hold any other name too. */
  readonly isOpen: boolean;
}

const NO_NODES: readonly StructureNode[] = [];

export function maxOf({ max = 1 }: StructureNode): number {
  return max === 'unbounded' ? Infinity : max;
}

export function isWildcard(name: string): boolean {
  return name === '*' || name === '@*';
}

export function wildcardFor(name: string): string {
  return name.startsWith('@') ? '@*' : '*';
}

/** Works out each list of children once, when it is first wanted, so a schema may be huge or circular. */
export class Layouts {
  private readonly known = new Map<readonly StructureNode[], Layout>();

  /** In a `positional` format, a node that holds segments is a loop, which the message does not spell out. */
  constructor(
    private readonly structure: Structure,
    private readonly positional = false,
  ) {}

  get top(): Layout {
    return this.ofList(this.structure.children);
  }

  of(node: StructureNode): Layout {
    return this.ofList(this.childrenOf(node));
  }

  private childrenOf({ children, ref }: StructureNode): readonly StructureNode[] {
    return children ?? (ref === undefined ? undefined : this.structure.types?.[ref]) ?? NO_NODES;
  }

  private ofList(nodes: readonly StructureNode[]): Layout {
    let layout = this.known.get(nodes);
    if (layout === undefined) this.known.set(nodes, (layout = this.build(nodes)));
    return layout;
  }

  private groupOf(node: StructureNode): StructureNode['group'] {
    const isLoop = this.positional && this.childrenOf(node).some(({ name }) => /^[A-Za-z]/.test(name));
    return node.group ?? (isLoop ? 'sequence' : undefined);
  }

  private build(nodes: readonly StructureNode[]): Layout {
    const members = new Map<string, Member>();
    const entered = new Set([nodes]);
    const cuts: StructureNode[] = [];
    let rank = 0;

    const visit = (node: StructureNode, run: number, outerMin: number, outerMax: number): Particle => {
      const own = { min: node.min ?? 1, max: maxOf(node) };
      // Infinity times 0 is no number.
      const [min, max] = [own.min * outerMin, own.max * outerMax || 0];
      const kind = this.groupOf(node);
      if (outerMax <= 1) rank++;
      if (kind === undefined) {
        const { name } = node;
        const twin = members.get(name);
        twin?.nodes.push(node);
        const order = twin || name.startsWith('@') ? undefined : { run, rank };
        const sums = { min: min + (twin?.min ?? 0), max: max + (twin?.max ?? 0) };
        members.set(name, { name, nodes: twin?.nodes ?? [node], ...sums, order });
        return { kind: 'name', name, ...own };
      }
      const children = this.childrenOf(node);
      if (node.cut || (children.length > 0 && entered.has(children))) {
        cuts.push(node);
        return { kind: 'sequence', parts: [], ...own };
      }
      entered.add(children);
      const innerMin = kind === 'choice' && children.length > 1 ? 0 : min;
      const parts = children.map((child) => visit(child, run, innerMin, max));
      entered.delete(children);
      return { kind, parts, ...own };
    };

    const groups = nodes.map((node, run) => visit(node, run, 1, 1)).filter(({ kind }) => kind !== 'name');
    const isOpen = cuts.length > 0;
    for (const member of members.values()) {
      // A name that is listed may also be what a wildcard or a cut group stands for.
      if (isWildcard(member.name)) member.min = 0;
      else if (!member.name.startsWith('@') && !this.positional && (isOpen || members.has('*'))) {
        member.max += members.get('*')?.max ?? Infinity;
        member.order = undefined;
      }
    }
    return { members, required: [...members.values()].filter(({ min }) => min > 0), groups, isOpen };
  }
}
