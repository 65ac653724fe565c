import type { StructureNode } from '../../../schemas/structure.js';
import {
  ANY_ATTRIBUTE,
  ANY_NAME,
  ANYTHING,
  type Attribute,
  type Content,
  type Element,
  type Named,
  type Occurs,
  type Particle,
  remembered,
  type Value,
} from './model.js';
import type { ImportOptions } from './options.js';

/** A node of the structure whose children are still to be written: those of a type, or of a group. */
export interface Member {
  readonly node: StructureNode;
  readonly content?: Content | undefined;
  readonly members?: readonly Member[];
}

export type MembersOf = (content: Content) => readonly Member[];

/** How often the elements of one name may occur in a content model. */
interface Tally extends Occurs {
  readonly elements: ReadonlySet<Element>;
}

type Tallies = ReadonlyMap<string, Tally>;

/** Lists what a type holds, as the options want it. */
export function createMembers(options: ImportOptions): MembersOf {
  const nodeOf = ({ name, namespace, remark, nillable }: Named, { min, max }: Occurs, value?: Value): StructureNode => {
    const least = options.forceMinZero ? 0 : Math.min(min, Number.MAX_SAFE_INTEGER);
    return {
      name,
      ...(least !== 1 && { min: least }),
      ...(max !== 1 && { max: max > Number.MAX_SAFE_INTEGER ? 'unbounded' : max }),
      ...(value && { type: options.ignoreFieldTypes ? 'text' : value.type }),
      ...(value?.values && !options.ignoreEnums && !options.noParsingRemarks && { values: value.values }),
      ...(value?.default !== undefined && { default: value.default }),
      ...(nillable && { nillable }),
      ...(namespace && !options.skipNamespaceDefinition && { namespace }),
      ...(remark && !options.noParsingRemarks && { remark }),
    };
  };

  const attributeMember = (attribute: Attribute): Member => ({
    node: nodeOf({ ...attribute, name: `@${attribute.name}` }, { min: +attribute.required, max: 1 }, attribute.value),
  });

  /** Documents are read by local name, so namesakes of different types can only be left unchecked. */
  const elementMember = (elements: Iterable<Element>, occurs: Occurs): Member => {
    const [first, ...others] = elements;
    if (first === undefined) return { node: nodeOf({ name: ANY_NAME }, occurs) };
    const own = first.type();
    const types = others.map((other) => other.type());
    const content = types.every((type) => type.content === own.content) ? own.content : ANYTHING.content;
    const isAlike = types.every((type) => JSON.stringify(type.value) === JSON.stringify(own.value));
    const named = others.every(({ namespace }) => namespace === first.namespace) ? first : { name: first.name };
    return { node: nodeOf(named, occurs, isAlike ? own.value : ANYTHING.value), content };
  };

  const tally = remembered((particle: Particle): Tallies => {
    const { min, max } = particle;
    if (max === 0) return new Map();
    if (particle.kind === 'any') return new Map([[ANY_NAME, { min, max, elements: new Set() }]]);
    if (particle.kind !== 'element') return combine(particle.members.map(tally), particle.kind === 'choice', particle);
    return new Map([[particle.element.name, { min, max, elements: new Set([particle.element]) }]]);
  });

  const flat = (particle: Particle): Member[] => {
    const tallies = tally(particle);
    const spare = tallies.get(ANY_NAME)?.max ?? 0;
    const wildcards = spare === 0 ? [] : wildcardsIn(particle);
    // An element that a wildcard admits too may stand in the wildcard's place.
    const isAdmitted = ({ namespace }: Element): boolean => wildcards.some((admits) => admits(namespace));
    const overlap = [...tallies.values()].filter(({ elements }) => [...elements].some(isAdmitted));
    return [...tallies].map(([name, each]) =>
      elementMember(each.elements, {
        min: name === ANY_NAME && overlap.length > 0 ? 0 : each.min,
        max: overlap.includes(each) ? each.max + spare : each.max,
      }),
    );
  };

  const grouped = remembered((particle: Particle): Member[] => {
    if (particle.max === 0) return [];
    if (particle.kind === 'element') return [elementMember([particle.element], particle)];
    if (particle.kind === 'any' || particle.kind === 'all') return flat(particle);
    const branches = particle.members.map(grouped);
    const members = branches.flat();
    const isOptional = particle.kind === 'choice' && branches.some((branch) => branch.length === 0);
    const node = nodeOf({ name: particle.kind }, { min: isOptional ? 0 : particle.min, max: particle.max });
    return members.length === 0 ? [] : [{ node: { ...node, group: particle.kind }, members }];
  });

  return remembered(({ attributes, particle }: Content) => [
    // Attributes that are left out must still be accepted in documents.
    ...(options.noAttributes && attributes.length > 0 ? [ANY_ATTRIBUTE] : withoutNamesakes(attributes)).map(
      attributeMember,
    ),
    ...(particle === undefined ? [] : options.createGroupNode ? grouped(particle) : flat(particle)),
  ]);
}

/** The widest bounds for each name in a group, so that no valid document falls outside them. */
function combine(parts: readonly Tallies[], isChoice: boolean, group: Occurs): Tallies {
  const byName = new Map<string, Tally[]>();
  for (const part of parts) for (const [name, tally] of part) byName.set(name, [...(byName.get(name) ?? []), tally]);
  const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
  return new Map(
    [...byName].map(([name, tallies]) => {
      const mins = tallies.map(({ min }) => min);
      const maxes = tallies.map(({ max }) => max);
      const min = !isChoice ? sum(mins) : tallies.length < parts.length ? 0 : Math.min(...mins);
      const max = isChoice ? Math.max(...maxes) : sum(maxes);
      const elements = new Set(tallies.flatMap((tally) => [...tally.elements]));
      return [name, { min: min * group.min, max: max * group.max, elements }];
    }),
  );
}

function wildcardsIn(top: Particle): ((namespace: string | undefined) => boolean)[] {
  const particles = new Set([top]);
  for (const particle of particles)
    if ('members' in particle) for (const inner of particle.members) particles.add(inner);
  return [...particles].flatMap((particle) => (particle.kind === 'any' ? [particle.admits] : []));
}

/** `lang` and `xml:lang` have one local name. */
function withoutNamesakes(attributes: readonly Attribute[]): Attribute[] {
  const byName = new Map<string, Attribute>();
  for (const attribute of attributes) {
    const { name } = attribute;
    const isNew = !byName.has(name) || name === ANY_NAME;
    byName.set(name, isNew ? attribute : { name, required: false, value: { type: 'text' } });
  }
  return [...byName.values()];
}
