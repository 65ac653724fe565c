import type { StructureNode } from '../../../schemas/structure.js';
import type { Tree } from '../../../schemas/tree.js';
import { isWildcard, type Layout, type Layouts, type Member } from '../layout.js';
import { TEXT } from '../record-tree.js';
import { type Namespaces, NIL } from './namespaces.js';
import { type Field, stepOf, textLiteral } from './yaml-text.js';

/** Past these, a subtree is copied whole. */
const MOST_FIELDS = 900;
const MOST_SAMPLE_FIELDS = 5000;
const MOST_DEPTH = 30;

/** A member in one place of the target tree. */
interface Spot {
  readonly member: Member;
  /** What the sample has there. */
  readonly samples: readonly Tree[];
  readonly depth: number;
  readonly isRequired: boolean;
  /** Undefined if it is copied whole. */
  inner?: Spot[];
}

/** Writes the fields that copy a tree, as far down as a person would read. */
export class TreeFields {
  /** `namespaces` is there if the output is XML. With `hasPositions`, a name of digits is a position. With `dropsAttributes`, `@*` stands for attributes that nobody wants. */
  constructor(
    private readonly layouts: Layouts,
    private readonly namespaces: Namespaces | undefined,
    private readonly hasPositions = false,
    private readonly dropsAttributes = false,
  ) {}

  top(samples: readonly Tree[]): Field[] {
    const spots = spotsOf(this.layouts.top, samples, 0, true);
    // Breadth first: what the sample has, then what is mandatory, then the rest.
    const queues: [Spot[], Spot[], Spot[]] = [[], [], []];
    const enqueue = (spot: Spot): number => queues[spot.samples.length > 0 ? 0 : spot.isRequired ? 1 : 2].push(spot);
    spots.forEach(enqueue);
    let fields = spots.length;
    for (const queue of queues) {
      for (const spot of queue) {
        const layout = this.layouts.of(spot.member.nodes[0]);
        const most = spot.samples.length > 0 || spot.depth === 0 ? MOST_SAMPLE_FIELDS : MOST_FIELDS;
        const isForced = this.mustOpen(spot.member);
        const cost = isForced ? 0 : this.costOf(layout);
        if (!isForced && (fields + cost > most || !this.canOpen(spot, layout))) continue;
        spot.inner = spotsOf(layout, spot.samples, spot.depth + 1, spot.isRequired);
        spot.inner.forEach(enqueue);
        fields += cost;
      }
    }
    return spots.map((spot) => this.field(spot, ''));
  }

  /** An amount and its currency are what people edit, so they are written out at any depth. */
  private mustOpen({ nodes: [node] }: Member): boolean {
    if (!this.namespaces || node.type === undefined) return false;
    const names = [...this.layouts.of(node).members.keys()];
    return names.length > 0 && names.every((name) => name.startsWith('@') && (name !== '@*' || this.dropsAttributes));
  }

  private costOf({ members, required }: Layout): number {
    const own = members.size + (this.namespaces && required.length === 0 ? 1 : 0);
    const forced = [...members.values()].filter((member) => this.mustOpen(member));
    return forced.reduce((sum, { nodes }) => sum + this.layouts.of(nodes[0]).members.size, own);
  }

  private canOpen({ member: { nodes }, samples, depth }: Spot, { members, isOpen }: Layout): boolean {
    const [node] = nodes;
    if (node.cut || members.size === 0 || depth >= MOST_DEPTH) return false;
    if (this.namespaces && depth === 0) return !isOpen && !members.has('*');
    if (isOpen || members.has('*') || (members.has('@*') && !this.namespaces)) return false;
    if (this.namespaces) return !members.has('@*') || this.dropsAttributes;
    return node.type === undefined && samples.every((sample) => sample === null || sample instanceof Map);
  }

  private field({ member, inner, isRequired }: Spot, from: string): Field {
    const [node] = member.nodes;
    const key = this.namespaces?.keyOf(node) ?? node.name.replace(/^\$/, '$$$$');
    const isPosition = this.hasPositions && /^\d+$/.test(node.name);
    const path = isPosition ? `${from || '$this.'}${node.name}` : from + stepOf(node.name);
    const repeats = member.max > 1;
    const own = repeats ? '$this' : path;
    const each = repeats ? [{ key: '$each', value: `=${path}` }] : [];
    const nil = node.nillable && this.namespaces ? [{ key: this.namespaces.keyOf(NIL), value: `=${own}.@nil` }] : [];
    if (inner === undefined) {
      const value = this.copyOf(node, own);
      const around = this.isWhole(node) ? each : [...each, ...nil];
      return around.length > 0 ? { key, value: [...around, { key: '$value', ...value }] } : { key, ...value };
    }
    const fields = [...nil, ...inner.map((spot) => this.field(spot, repeats ? '' : `${path}.`))];
    if (node.type !== undefined) {
      const isMixed = inner.some((spot) => !spot.member.name.startsWith('@'));
      fields.push({
        key: '$value',
        ...valueOf(node, isMixed ? `if(exists(${own}.*), ${own}.${stepOf(TEXT)}, ${own})` : own),
      });
    } else if (this.namespaces && this.layouts.of(node).required.length === 0) {
      // An empty element may be a flag, and a target with nothing in it is left out.
      fields.push({ key: '$value', value: `=if(not exists(${own}.*), ${own})`, comment: 'keeps it when it is empty' });
    }
    // An empty list would make its parent appear.
    const needsTest = !repeats && !isRequired && inner.some(hasList);
    return { key, value: [...each, ...(needsTest ? [{ key: '$if', value: `=exists(${path})` }] : []), ...fields] };
  }

  private isWhole(node: StructureNode): boolean {
    const { members, isOpen } = this.layouts.of(node);
    return node.cut === true || isOpen || members.size > 0;
  }

  private copyOf(node: StructureNode, path: string): Omit<Field, 'key'> {
    const { members } = this.layouts.of(node);
    const comment = 'copied whole';
    if (this.namespaces && this.isWhole(node)) {
      this.namespaces.noteCopy(node, this.layouts);
      return { value: `=copy(${path})`, comment };
    }
    return { ...valueOf(node, path), ...(node.type === undefined && members.size > 0 && { comment }) };
  }
}

function hasList({ member, inner }: Spot): boolean {
  return member.max > 1 || (inner?.some(hasList) ?? false);
}

function spotsOf({ members }: Layout, holders: readonly Tree[], depth: number, isRequired: boolean): Spot[] {
  return [...members.values()]
    .filter(({ name }) => !isWildcard(name))
    .map((member) => {
      const found = holders.flatMap((holder) => (holder instanceof Map ? (holder.get(member.name) ?? []) : []));
      return { member, samples: found, depth, isRequired: isRequired && member.min > 0 };
    });
}

/** A value stays as it was sent, unless only its zone says what it means. */
function valueOf({ pattern, zone }: StructureNode, path: string): Omit<Field, 'key'> {
  if (pattern === undefined) return { value: `=${path}` };
  const call = `=date(${[path, textLiteral(pattern), ...(zone ? [textLiteral(zone)] : [])].join(', ')})`;
  return zone ? { value: call } : { value: `=${path}`, comment: `as ISO 8601: ${call}` };
}

/** The fields for the top of a JSON document, which may be an array or a plain value. */
export function jsonTop(fields: readonly Field[], sample: Tree | undefined, isOpen: boolean): readonly Field[] {
  const items = sample === undefined ? [] : Array.isArray(sample) ? sample : [sample];
  if (isOpen || fields.length === 0 || items.some((item) => item !== null && !(item instanceof Map))) {
    return [{ key: '$value', value: '=$this' }];
  }
  return Array.isArray(sample) ? [{ key: '$each', value: '=$this' }, ...fields] : fields;
}
