import { realpathSync } from 'node:fs';
import { suggest } from '../../../../schemas/config-error.js';
import { quote } from '../../../../schemas/fault.js';
import { localName } from '../model.js';
import type { ImportOptions } from '../options.js';
import { locate, notFound, readSchemaText } from '../schema-files.js';
import { faultAt, nameOf, prefixOf, readTags, type Tag } from './tags.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

type Space = 'type' | 'element' | 'attribute' | 'group' | 'attributeGroup';

const SPACES = new Map<string, Space>([
  ['simpleType', 'type'],
  ['complexType', 'type'],
  ['element', 'element'],
  ['attribute', 'attribute'],
  ['group', 'group'],
  ['attributeGroup', 'attributeGroup'],
]);

/** The top-level definitions of a schema and of all that it includes and imports. */
export class Definitions {
  /** The target namespace of the first file. */
  readonly namespace: string;
  /** Every file's `<schema>`. */
  readonly schemas: Tag[] = [];
  private readonly byName = new Map<string, Tag>();
  /** What each redefinition replaced. */
  private readonly replaced = new Map<Tag, Tag>();
  private readonly loaded = new Set<string>();
  private readonly missingImports: Tag[] = [];

  constructor(
    file: string,
    text: string,
    private readonly map: ImportOptions['map'],
  ) {
    const schema = readTags(file, text);
    this.namespace = schema.file.namespace;
    this.add(schema);
    for (const tag of this.missingImports) {
      const { namespace = '' } = tag.attributes;
      if (!this.schemas.some(({ file }) => file.namespace === namespace)) throw this.missing(tag);
    }
  }

  all(kind: string): Tag[] {
    return [...this.byName.values()].filter((tag) => tag.kind === kind);
  }

  namespaceOf(name: string, from: Tag): string {
    const prefix = prefixOf(name.trim());
    const namespace = from.prefixes.get(prefix);
    if (namespace === undefined && prefix !== '') throw faultAt(from, `the prefix of ${quote(name)} is not declared`);
    return namespace || (from.file.isChameleon ? from.file.namespace : '');
  }

  /** The definition that `from` means by a qualified name, if there is one. */
  lookUp(space: Space, name: string, from: Tag): Tag | undefined {
    const found = this.byName.get(keyOf(space, this.namespaceOf(name, from), localName(name.trim())));
    if (from.kind === 'element') return found;
    // Inside a redefinition, its own name means what it replaces.
    let owner = from;
    while (owner.parent && owner.kind !== 'element' && !this.replaced.has(owner)) owner = owner.parent;
    const original = this.replaced.get(owner);
    const isOwn = original && found && SPACES.get(owner.kind) === space && nameOf(owner) === nameOf(found);
    return isOwn && owner.file.namespace === found.file.namespace ? original : found;
  }

  find(space: Space, name: string, from: Tag): Tag {
    const found = this.lookUp(space, name, from);
    if (found) return found;
    const namespace = this.namespaceOf(name, from);
    const start = keyOf(space, namespace, '');
    const known = [...this.byName.keys()].filter((key) => key.startsWith(start)).map((key) => key.slice(start.length));
    const hint = this.schemas.some(({ file }) => file.namespace === namespace)
      ? suggest(localName(name), known)
      : `No file of the schema has ${namespace ? `the namespace ${namespace}` : 'no namespace'}. Is a prefix or an import’s schemaLocation missing?`;
    throw faultAt(from, `the ${space} ${quote(name)} is not defined`, hint);
  }

  private add(schema: Tag): void {
    const identity = identityOf(schema.file.path, schema.file.namespace);
    if (this.loaded.has(identity)) return;
    this.loaded.add(identity);
    this.schemas.push(schema);
    for (const tag of schema.children) this.define(tag, false);
    for (const tag of schema.children) {
      if (!['include', 'import', 'redefine', 'override'].includes(tag.kind)) continue;
      this.follow(tag);
      for (const inner of tag.children) this.define(inner, true);
    }
  }

  private define(tag: Tag, replaces: boolean): void {
    const space = SPACES.get(tag.kind);
    if (space === undefined) return;
    const key = keyOf(space, tag.file.namespace, nameOf(tag));
    const earlier = this.byName.get(key);
    if (earlier && replaces) this.replaced.set(tag, earlier);
    if (!earlier || replaces) this.byName.set(key, tag);
  }

  private follow(tag: Tag): void {
    const { schemaLocation, namespace = '' } = tag.attributes;
    const isImport = tag.kind === 'import';
    const location = schemaLocation?.trim();
    if (!location && !isImport) throw faultAt(tag, `this ${tag.kind} has no schemaLocation`);
    const path = location ? locate(location, tag.file.path, this.map) : this.map?.[namespace];
    const into = isImport ? namespace : tag.file.namespace;
    if (path === undefined) {
      if (!isImport) throw this.missing(tag);
      // Another file may import the same namespace from a local copy, and that of `xml:lang` is built in.
      if (location && namespace !== XML_NAMESPACE) this.missingImports.push(tag);
    } else {
      const text = readSchemaText(path);
      if (!this.loaded.has(identityOf(path, into))) this.add(readTags(path, text, isImport ? '' : into));
    }
  }

  private missing({ attributes, file, line }: Tag): Error {
    return notFound(attributes.schemaLocation?.trim() ?? '', { file: file.path, line }, this.map);
  }
}

function keyOf(space: Space, namespace: string, name: string): string {
  return `${space} ${namespace} ${name}`;
}

/** A file without a namespace of its own counts once for each that includes it. */
function identityOf(path: string, namespace: string): string {
  return `${namespace} ${realpathSync(path)}`;
}

/** Computes each definition's result once, and refuses one that is made of itself. */
export function resolvedOnce<Result>(resolve: (tag: Tag) => Result): (tag: Tag) => Result {
  const results = new Map<Tag, Result>();
  const started = new Set<Tag>();
  return (tag) => {
    if (results.has(tag)) return results.get(tag) as Result;
    if (started.has(tag))
      throw faultAt(tag, `the ${tag.kind} ${quote(tag.attributes.name ?? '')} is defined by itself`);
    started.add(tag);
    const result = resolve(tag);
    results.set(tag, result);
    return result;
  };
}
