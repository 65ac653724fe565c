import { suggest } from '../../../../schemas/config-error.js';
import { quote } from '../../../../schemas/fault.js';
import type { ValueType } from '../../../../schemas/structure.js';
import { localName, TEXT, type Value } from '../model.js';
import { type Definitions, resolvedOnce } from './definitions.js';
import { childOf, faultAt, type Tag, wordsOf, XSD_NAMESPACE } from './tags.js';

const BUILT_IN_NAMES: Record<ValueType, string> = {
  text: `string normalizedString token language Name NCName QName NOTATION NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY
    ENTITIES anyURI base64Binary hexBinary duration dayTimeDuration yearMonthDuration gYear gYearMonth gMonth gMonthDay
    gDay anySimpleType anyAtomicType anyType`,
  integer: `integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger
    unsignedLong unsignedInt unsignedShort unsignedByte`,
  decimal: 'decimal',
  double: 'double float',
  boolean: 'boolean',
  date: 'date',
  time: 'time',
  timestamp: 'dateTime dateTimeStamp',
};

const BUILT_IN = new Map(
  Object.entries(BUILT_IN_NAMES).flatMap(([type, names]) => wordsOf(names).map((name) => [name, { type } as Value])),
);

/** Each holds those before it. */
const NUMBERS: readonly ValueType[] = ['integer', 'decimal', 'double'];

/** What an XSD's simple types allow, as far as a structure can say it. */
export class SimpleTypes {
  constructor(private readonly definitions: Definitions) {}

  readonly defined = resolvedOnce((tag): Value => {
    if (tag.kind !== 'simpleType') throw faultAt(tag, 'this complex type is used where only a simple one can be');
    const derivation = childOf(tag, 'restriction', 'union');
    if (derivation === undefined) return TEXT;
    if (derivation.kind === 'restriction') return restricted(this.of(derivation, 'base') ?? TEXT, derivation);
    return unionOf([
      ...wordsOf(derivation.attributes.memberTypes).map((name) => this.named(name, derivation)),
      ...derivation.children.map((member) => this.defined(member)),
    ]);
  });

  /** The type that a tag holds, or names in an attribute. */
  of(tag: Tag, attribute: string): Value | undefined {
    const inner = childOf(tag, 'simpleType');
    const name = tag.attributes[attribute];
    return inner ? this.defined(inner) : name === undefined ? undefined : this.named(name, tag);
  }

  builtIn(name: string, from: Tag): Value | undefined {
    if (!XSD_NAMESPACE.test(this.definitions.namespaceOf(name, from))) return undefined;
    const local = localName(name.trim());
    const value = BUILT_IN.get(local);
    if (value || this.definitions.lookUp('type', name, from)) return value;
    throw faultAt(from, `XML Schema has no type ${quote(local)}`, suggest(local, [...BUILT_IN.keys()]));
  }

  private named(name: string, from: Tag): Value {
    return this.builtIn(name, from) ?? this.defined(this.definitions.find('type', name, from));
  }
}

export function restricted(base: Value, restriction: Tag): Value {
  const values = restriction.children.flatMap((facet) =>
    facet.kind === 'enumeration' ? (facet.attributes.value ?? []) : [],
  );
  return values.length === 0 ? base : { type: base.type, values: [...new Set(values)] };
}

export function fixedTo({ type }: Value, fixed: string): Value {
  if (type !== 'boolean') return { type, values: [fixed] };
  return { type, values: /true|1/.test(fixed) ? ['true', '1'] : ['false', '0'] };
}

function unionOf(members: readonly Value[]): Value {
  const types = [...new Set(members.map(({ type }) => type))];
  const widest = types.every((type) => NUMBERS.includes(type)) ? NUMBERS.filter((type) => types.includes(type)) : [];
  const type = (types.length === 1 ? types[0] : widest.at(-1)) ?? 'text';
  if (members.length === 0 || members.some(({ values }) => values === undefined)) return { type };
  return { type, values: [...new Set(members.flatMap(({ values }) => values ?? []))] };
}
