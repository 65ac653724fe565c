import { SaxesParser } from 'saxes';
import { FaultError, placed } from '../../../../schemas/fault.js';
import { START } from '../../../parse/text/position.js';
import { declareEntities } from '../../../parse/xml/entities.js';
import { explainMalformed, findBareAmpersand } from '../../../parse/xml/explain-malformed.js';
import { localName, remarkOf, schemaFault } from '../model.js';

export const XSD_NAMESPACE = /^http:\/\/www\.w3\.org\/[\d/]+XMLSchema$/;

export interface SchemaFile {
  readonly path: string;
  /** Its own target namespace, or that of the file that includes it. */
  namespace: string;
  isChameleon: boolean;
  /** The attributes of `<schema>`. */
  defaults: Tag['attributes'];
}

/** An element of the schema language. */
export interface Tag {
  readonly kind: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Tag[];
  readonly parent: Tag | undefined;
  readonly prefixes: ReadonlyMap<string, string>;
  readonly file: SchemaFile;
  readonly line: number;
  remark?: string | undefined;
}

/** Reads an XSD file's tags. An annotation becomes its parent's remark. */
export function readTags(path: string, text: string, includedInto = ''): Tag {
  const file: SchemaFile = { path, namespace: '', isChameleon: false, defaults: {} };
  const prefixes = new Map([['xml', 'http://www.w3.org/XML/1998/namespace']]);
  const top: Tag = { kind: '', attributes: {}, children: [], parent: undefined, prefixes, file, line: 1 };
  const parser = new SaxesParser();
  const source = text.replace(/^(\s+)<\?xml(\s[^>]*)\?>/, '$1<?___$2?>');
  const open: { name: string; line: number }[] = [];
  let closed = { name: '', line: 1 };
  let current = top;
  /** The open elements from an annotation, or a foreign element, inwards. */
  const aside: string[] = [];
  let documentation = '';
  let definition = '';

  const addText = (piece: string): void => {
    if (aside[1] !== 'documentation') return;
    documentation += piece;
    // UBL and UN/CEFACT document in a record of many fields, of which this one is meant for people.
    if (aside.at(-1) === 'Definition') definition += piece;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', (error) => {
    const reason = error.message.replace(/^\d+:\d+: |\.$/g, '');
    const place = { line: parser.line, column: Math.max(1, parser.column) };
    const read = source.slice(0, parser.position);
    const fault =
      findBareAmpersand(read, START) ?? explainMalformed(reason, read, place, open.at(-1) ?? closed, closed);
    throw new FaultError(placed(fault, { file: path }));
  });
  parser.on('doctype', (doctype) =>
    declareEntities(doctype, parser.ENTITIES, (code, message) => {
      throw schemaFault(code, message, { file: path, line: parser.line });
    }),
  );
  parser.on('opentagstart', ({ name }) => {
    // The name may have been ended by a line break.
    open.push({ name, line: parser.line - (parser.column === 0 ? 1 : 0) });
  });
  parser.on('opentag', ({ name, attributes }) => {
    const kind = localName(name);
    if (aside.length > 0 || kind === 'annotation') return void aside.push(kind);
    const prefixes = withDeclared(current.prefixes, attributes);
    if (!XSD_NAMESPACE.test(prefixes.get(prefixOf(name)) ?? '')) return void aside.push(kind);
    const tag = { kind, attributes, children: [], parent: current, prefixes, file, line: open.at(-1)?.line ?? 1 };
    current.children.push(tag);
    current = tag;
  });
  parser.on('closetag', () => {
    closed = open.pop() ?? closed;
    if (aside.pop() === undefined) current = current.parent ?? top;
    else if (aside.length > 0) documentation += ' ';
    else {
      current.remark ??= remarkOf(definition || documentation);
      documentation = definition = '';
    }
  });
  parser.write(source).close();

  const [schema] = top.children;
  if (schema?.kind !== 'schema') throw schemaFault('not-a-schema', 'this is not an XSD', { file: path, line: 1 });
  file.defaults = schema.attributes;
  file.namespace = schema.attributes.targetNamespace ?? includedInto;
  file.isChameleon = schema.attributes.targetNamespace === undefined;
  return schema;
}

export function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(':')));
}

export function childOf(tag: Tag, ...kinds: string[]): Tag | undefined {
  return tag.children.find(({ kind }) => kinds.includes(kind));
}

export function isSet(tag: Tag, attribute: string): boolean {
  return /^\s*(?:true|1)\s*$/.test(tag.attributes[attribute] ?? '');
}

export function wordsOf(list = ''): string[] {
  return list.match(/\S+/g) ?? [];
}

export function nameOf(tag: Tag): string {
  const name = tag.attributes.name?.trim();
  if (!name) throw faultAt(tag, `this ${tag.kind} has no name`);
  return name;
}

export function faultAt({ file, line }: Tag, message: string, hint?: string): FaultError {
  return schemaFault('bad-schema', message, { file: file.path, line }, hint);
}

function withDeclared(outer: Tag['prefixes'], attributes: Record<string, string>): Tag['prefixes'] {
  let prefixes: Map<string, string> | undefined;
  for (const name in attributes) {
    if (name !== 'xmlns' && !name.startsWith('xmlns:')) continue;
    (prefixes ??= new Map(outer)).set(name.slice('xmlns:'.length), attributes[name] ?? '');
  }
  return prefixes ?? outer;
}
