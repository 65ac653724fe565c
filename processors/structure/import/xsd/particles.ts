import { quote } from '../../../../schemas/fault.js';
import { type Element, type Occurs, ONCE, type Particle } from '../model.js';
import { type Definitions, resolvedOnce } from './definitions.js';
import { childOf, faultAt, isSet, type Tag, wordsOf } from './tags.js';

const PARTICLES = ['element', 'any', 'group', 'sequence', 'choice', 'all'];

/** Gives the content model that a type, an extension, a restriction or a group holds. */
export type ParticleIn = (owner: Tag) => Particle | undefined;

export function createParticles(definitions: Definitions, elementOf: (tag: Tag) => Element): ParticleIn {
  const substitutes = new Map<Tag | undefined, Tag[]>();
  for (const tag of definitions.all('element')) {
    for (const name of wordsOf(tag.attributes.substitutionGroup)) {
      const head = definitions.lookUp('element', name, tag);
      substitutes.set(head, [...(substitutes.get(head) ?? []), tag]);
    }
  }

  const referenceTo = (head: Tag, use: Tag): Particle => {
    const group = new Set([head]);
    if (!blocks(head, 'substitution'))
      for (const tag of group) substitutes.get(tag)?.forEach((each) => group.add(each));
    const elements = [...group].filter((tag) => !isSet(tag, 'abstract')).map(elementOf);
    const [only] = elements;
    if (only && elements.length === 1) {
      return { kind: 'element', element: { ...only, remark: use.remark ?? only.remark }, ...occursOf(use) };
    }
    const members = elements.map((element): Particle => ({ kind: 'element', element, ...ONCE }));
    return { kind: 'choice', members, ...occursOf(use) };
  };

  const particleOf = (tag: Tag): Particle => {
    const { kind, attributes } = tag;
    if (kind === 'any') return { kind, admits: wildcardOf(tag), ...occursOf(tag) };
    if (kind === 'sequence' || kind === 'choice' || kind === 'all') {
      const stray = tag.children.find((inner) => !PARTICLES.includes(inner.kind));
      if (stray) throw faultAt(stray, `${quote(stray.kind)} cannot stand in a ${kind}`);
      return { kind, members: tag.children.map(particleOf), ...occursOf(tag) };
    }
    if (kind === 'group') {
      const group = particleIn(definitions.find('group', attributes.ref ?? '', tag));
      return { ...(group ?? { kind: 'sequence', members: [] }), ...occursOf(tag) };
    }
    if (attributes.ref !== undefined) return referenceTo(definitions.find('element', attributes.ref, tag), tag);
    return { kind: 'element', element: elementOf(tag), ...occursOf(tag) };
  };

  const particleIn: ParticleIn = resolvedOnce((owner) => {
    const stray = childOf(owner, 'element', 'any');
    if (stray) throw faultAt(stray, `this ${stray.kind} must stand in a sequence, a choice or an all`);
    const tag = childOf(owner, ...PARTICLES);
    return tag && particleOf(tag);
  });
  return particleIn;
}

export function blocks(tag: Tag, what: 'substitution' | 'extension'): boolean {
  return wordsOf(tag.attributes.block ?? tag.file.defaults.blockDefault).some((word) => [what, '#all'].includes(word));
}

function occursOf(tag: Tag): Occurs {
  const count = (attribute: string): number => {
    const text = tag.attributes[attribute]?.trim() ?? '1';
    if (attribute === 'maxOccurs' && text === 'unbounded') return Infinity;
    if (!/^\+?\d+$/.test(text)) throw faultAt(tag, `${attribute} is ${quote(text)}, which is no count`);
    return Number(text);
  };
  const [min, max] = [count('minOccurs'), count('maxOccurs')];
  if (min > max && max > 0) throw faultAt(tag, `minOccurs is ${min}, but maxOccurs only ${max}`);
  return { min, max };
}

function wildcardOf({ attributes, file }: Tag): (namespace: string | undefined) => boolean {
  const words = wordsOf(attributes.namespace ?? '##any');
  return (namespace = '') =>
    words.some((word) => {
      if (word === '##other') return namespace !== '' && namespace !== file.namespace;
      if (word === '##targetNamespace') return namespace === file.namespace;
      return word === '##any' || namespace === (word === '##local' ? '' : word);
    });
}
