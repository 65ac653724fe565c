import {
  ANYTHING,
  type Attribute,
  type Element,
  type ElementType,
  localName,
  ONCE,
  type Particle,
  remembered,
  TEXT,
} from '../model.js';
import { createAttributes, namespaceOfDeclared } from './attributes.js';
import { type Definitions, resolvedOnce } from './definitions.js';
import { blocks, createParticles } from './particles.js';
import { fixedTo, restricted, SimpleTypes } from './simple-types.js';
import { childOf, isSet, nameOf, type Tag, wordsOf } from './tags.js';

const XSI_TYPE: Attribute = {
  name: 'type',
  namespace: 'http://www.w3.org/2001/XMLSchema-instance',
  required: false,
  value: TEXT,
};

/** Gives the element that a declaration stands for. Its type is worked out when it is asked for. */
export function createElements(definitions: Definitions): (declaration: Tag) => Element {
  const elementOf = remembered((tag: Tag): Element => ({
    name: nameOf(tag),
    namespace: namespaceOfDeclared(tag),
    remark: tag.remark ?? childOf(tag, 'complexType', 'simpleType')?.remark,
    nillable: isSet(tag, 'nillable'),
    type: () => typeOfElement(tag),
  }));
  const simpleTypes = new SimpleTypes(definitions);
  const attributesOf = createAttributes(definitions, simpleTypes);
  const particleIn = createParticles(definitions, elementOf);

  const derivedTypes = new Map<Tag | undefined, Tag[]>();
  for (const tag of definitions.all('complexType')) {
    const derivation = derivationOf(tag);
    const base = derivation && definitions.lookUp('type', derivation.attributes.base ?? '', derivation);
    derivedTypes.set(base, [...(derivedTypes.get(base) ?? []), tag]);
  }

  const named = (name: string, from: Tag, resolve: (tag: Tag) => ElementType): ElementType => {
    const value = simpleTypes.builtIn(name, from);
    if (value === undefined) return resolve(definitions.find('type', name, from));
    return localName(name.trim()) === 'anyType' ? ANYTHING : { value };
  };

  const defined: (tag: Tag) => ElementType = resolvedOnce((tag) => {
    if (tag.kind === 'simpleType') return { value: simpleTypes.defined(tag) };
    const derivation = derivationOf(tag);
    const found = derivation ? named(derivation.attributes.base ?? '', derivation, defined) : {};
    const base = found === ANYTHING ? {} : found;
    const owner = derivation ?? tag;
    const inherited = base.content?.attributes ?? [];
    const attributes = attributesOf(owner, inherited);
    const extended = owner.kind === 'extension' ? base : {};
    const particle = inTurn([extended.content?.particle, particleIn(owner)]);

    const isMixed = isSet(tag, 'mixed') || (owner.parent?.kind === 'complexContent' && isSet(owner.parent, 'mixed'));
    const simple = childOf(tag, 'simpleContent') && (simpleTypes.of(owner, '') ?? base.value ?? TEXT);
    const value = simple ? restricted(simple, owner) : isMixed ? TEXT : extended.value;
    // Most of UBL's types only rename their base, and so share its children.
    if (base.content && attributes === inherited && !particle && !base.content.particle) return { ...base, value };
    return { value, content: { name: tag.attributes.name ?? nameOf(tag.parent ?? tag), attributes, particle } };
  });

  /** A document may name a derived type in `xsi:type`, so what those add is allowed too. */
  const withDerived = remembered((tag: Tag): ElementType => {
    const type = defined(tag);
    const family = new Set(blocks(tag, 'extension') ? [] : derivedTypes.get(tag));
    for (const member of family) derivedTypes.get(member)?.forEach((each) => family.add(each));
    if (family.size === 0 || type.content === undefined) return type;

    const types = [...family].map(defined);
    const attributes = new Map(type.content.attributes.map((attribute) => [attribute.name, attribute]));
    const added = new Map<string, Attribute>();
    for (const attribute of new Set([...types.flatMap(({ content }) => content?.attributes ?? []), XSI_TYPE])) {
      const { name } = attribute;
      if (attributes.has(name) && attribute !== XSI_TYPE) continue;
      const isClash = added.has(name) || attributes.has(name);
      added.set(name, isClash ? { name, required: false, value: TEXT } : { ...attribute, required: false });
    }
    const extras = [...family].flatMap((member): Particle[] => {
      const derivation = derivationOf(member);
      const extra = derivation?.kind === 'extension' ? particleIn(derivation) : undefined;
      return extra ? [{ kind: 'sequence', members: [extra], min: 0, max: 1 }] : [];
    });
    return {
      value: type.value ?? (types.some(({ value }) => value) ? TEXT : undefined),
      content: {
        name: nameOf(tag),
        attributes: [...new Map([...attributes, ...added]).values()],
        particle: inTurn([type.content.particle, ...extras]),
      },
    };
  });

  const declaredType: (tag: Tag) => ElementType = resolvedOnce((tag) => {
    const inner = childOf(tag, 'complexType', 'simpleType');
    if (inner) return defined(inner);
    const { type, substitutionGroup } = tag.attributes;
    if (type !== undefined) return named(type, tag, blocks(tag, 'extension') ? defined : withDerived);
    const [head] = wordsOf(substitutionGroup);
    return head === undefined ? ANYTHING : declaredType(definitions.find('element', head, tag));
  });

  function typeOfElement(tag: Tag): ElementType {
    const { value, content } = declaredType(tag);
    const { fixed, default: preset = fixed } = tag.attributes;
    const allowed = value && fixed !== undefined ? fixedTo(value, fixed) : value;
    return { value: allowed && { ...allowed, default: preset }, content };
  }

  return elementOf;
}

function derivationOf(complexType: Tag): Tag | undefined {
  const content = childOf(complexType, 'simpleContent', 'complexContent');
  return content && childOf(content, 'extension', 'restriction');
}

function inTurn(particles: readonly (Particle | undefined)[]): Particle | undefined {
  const present = particles.filter((particle) => particle !== undefined);
  if (present.length <= 1) return present[0];
  const members = present.flatMap((each) =>
    each.kind === 'sequence' && each.min === 1 && each.max === 1 ? each.members : [each],
  );
  return { kind: 'sequence', members, ...ONCE };
}
