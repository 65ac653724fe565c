import { looseName } from '../parse/csv/columns.js';
import { type Layout, type Member, wildcardFor } from './layout.js';
import { idocType, TEXT } from './record-tree.js';

/** What the XML parser gives by local name, and any schema allows. */
const XSI = /^@(?:nil|type|schemaLocation|noNamespaceSchemaLocation|xsi:.*)$/;
const looseMembers = new WeakMap<Layout, Map<string, Member>>();

/** The structure's name for a key of a record or a mapping. Undefined for what a structure does not describe. */
export function nameFor(key: string, format: string): string | undefined {
  if (format !== 'xml') return key;
  if (key === '$value') return TEXT;
  if (key.startsWith('@xmlns') && (key.length === 6 || key[6] === ':')) return undefined;
  const colon = key.lastIndexOf(':');
  return colon < 0 ? key : (key.startsWith('@') ? '@' : '') + key.slice(colon + 1);
}

export function memberFor(layout: Layout, name: string, format: string): Member | undefined {
  const exact = layout.members.get(name);
  if (!exact && format === 'idoc') return layout.members.get(idocType(name));
  if (exact || format !== 'csv') return exact;
  let loose = looseMembers.get(layout);
  if (loose === undefined) {
    loose = new Map([...layout.members.values()].map((member) => [looseName(member.name), member]));
    looseMembers.set(layout, loose);
  }
  return loose.get(looseName(name));
}

/** Whether a name that is no member is accepted all the same. */
export function isTolerated(layout: Layout, name: string, format: string): boolean {
  if (format === 'xml' && XSI.test(name)) return true;
  return layout.isOpen || layout.members.has(format === 'xml' ? wildcardFor(name) : '*');
}

/** The names to suggest in place of an unknown one. */
export function namesLike(name: string, { members }: Layout): string[] {
  const names = [...members.keys()].filter((known) => known !== '*' && known !== '@*');
  const alike = names.filter((known) => known.startsWith('@') === name.startsWith('@'));
  const twin = names.find((known) => known === `@${name}` || `@${known}` === name);
  return twin ? [twin] : alike;
}
