import { ANY_ATTRIBUTE, ANY_NAME, type Attribute, localName, TEXT } from '../model.js';
import { type Definitions, resolvedOnce, XML_NAMESPACE } from './definitions.js';
import { fixedTo, type SimpleTypes } from './simple-types.js';
import { nameOf, type Tag } from './tags.js';

type Use = Attribute & { readonly isProhibited?: boolean };

/** Gives the attributes that a type, an extension or a restriction has: the inherited ones, and its own. */
export type AttributesOf = (owner: Tag, inherited: readonly Attribute[]) => readonly Attribute[];

export function createAttributes(definitions: Definitions, simpleTypes: SimpleTypes): AttributesOf {
  const attributeOf = (tag: Tag): Use => {
    const { ref, use } = tag.attributes;
    const usage = { required: use === 'required', isProhibited: use === 'prohibited' };
    if (ref !== undefined && definitions.namespaceOf(ref, tag) === XML_NAMESPACE) {
      return { name: localName(ref), namespace: XML_NAMESPACE, value: TEXT, ...usage };
    }
    const declaration = ref === undefined ? tag : definitions.find('attribute', ref, tag);
    const value = simpleTypes.of(declaration, 'type') ?? TEXT;
    const fixed = tag.attributes.fixed ?? declaration.attributes.fixed;
    return {
      name: nameOf(declaration),
      namespace: namespaceOfDeclared(declaration),
      remark: tag.remark ?? declaration.remark,
      value: fixed === undefined ? value : fixedTo(value, fixed),
      ...usage,
    };
  };

  const usesIn: (owner: Tag) => Use[] = resolvedOnce((owner) =>
    lastOfEach(
      owner.children.flatMap((tag) => {
        if (tag.kind === 'attribute') return attributeOf(tag);
        if (tag.kind === 'anyAttribute') return ANY_ATTRIBUTE;
        if (tag.kind !== 'attributeGroup') return [];
        return usesIn(definitions.find('attributeGroup', tag.attributes.ref ?? '', tag));
      }),
    ),
  );

  return (owner, inherited) => {
    const own = usesIn(owner);
    const isOpen = inherited.some(({ name }) => name === ANY_NAME);
    // A restriction keeps every attribute of its base but the wildcard.
    const kept = isOpen && owner.kind === 'restriction' ? inherited.filter(({ name }) => name !== ANY_NAME) : inherited;
    return own.length === 0 ? kept : lastOfEach([...kept, ...own]).filter(({ isProhibited }) => !isProhibited);
  };
}

/** The namespace of a declared element or attribute. */
export function namespaceOfDeclared({ kind, attributes, parent, file }: Tag): string | undefined {
  const isGlobal = parent?.kind === 'schema' || parent?.kind === 'override';
  const form = attributes.form ?? file.defaults[`${kind}FormDefault`];
  return ((isGlobal || form === 'qualified') && file.namespace) || undefined;
}

function lastOfEach(uses: readonly Use[]): Use[] {
  return [...new Map(uses.map((use) => [`${use.namespace} ${use.name}`, use])).values()];
}
