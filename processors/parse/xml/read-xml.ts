import { createRequire } from 'node:module';
import type * as Saxes from 'saxes';
import { FaultError } from '../../../schemas/fault.js';
import type { Members } from '../tree/tree-node.js';
import { MOST_VALUES } from '../tree/whole-document.js';
import { declareEntities } from './entities.js';
import { explainMalformed } from './explain-malformed.js';

export const TEXT = '#text';
const MOST_DEPTH = 200;

export interface XmlDocument {
  readonly data: Members;
  /** The root element's namespace. */
  readonly namespace: string | undefined;
  /** The names of an element's children, where grouping them by name would lose their order. */
  readonly order: ReadonlyMap<Members, readonly string[]>;
}

interface OpenElement {
  readonly name: string;
  readonly line: number;
  members: Members | undefined;
  text: string;
  children: string[] | undefined;
  isInterleaved: boolean;
}

let saxes: typeof Saxes | undefined;

/**
 * Reads well-formed XML into a tree of local names and text, or throws a located {@link FaultError}. This is saxes'
 * job, since fast-xml-parser accepts two roots and undefined entities, and refuses an element named `constructor`.
 */
export function readXml(text: string): XmlDocument {
  saxes ??= createRequire(import.meta.url)('saxes') as typeof Saxes;
  const parser = new saxes.SaxesParser();
  const data: Members = new Map();
  const order = new Map<Members, string[]>();
  const top = openElement('', 1, data);
  const above: OpenElement[] = [];
  let current = top;
  let closed = top;
  let namespace: string | undefined;
  let values = 0;

  // White space before the declaration is a common slip that loses nothing. Renaming it keeps every position.
  const source = text.replace(/^(\s+)<\?xml(\s[^>]*)\?>/, '$1<?___$2?>');
  const place = (): { line: number; column: number } => ({ line: parser.line, column: Math.max(1, parser.column) });
  const fail = (code: string, message: string): never => {
    throw new FaultError({ code, message, place: place() });
  };
  const addText = (piece: string): void => void (current.text += piece);

  parser.on('error', (error) => {
    const reason = error.message.replace(/^\d+:\d+: |\.$/g, '');
    throw new FaultError(explainMalformed(reason, source, parser.position, place(), current, closed));
  });
  parser.on('doctype', (doctype) => declareEntities(doctype, parser.ENTITIES, fail));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (current === top) namespace = attributes[name.includes(':') ? `xmlns:${name.split(':')[0]}` : 'xmlns'];
    if (above.push(current) > MOST_DEPTH) fail('too-deep', `elements are nested more than ${MOST_DEPTH} deep`);
    current = openElement(name, parser.line, attributesOf(attributes));
    values += 1 + (current.members?.size ?? 0);
    if (values > MOST_VALUES) fail('too-large', `there are more than ${MOST_VALUES} elements and attributes`);
  });
  parser.on('closetag', () => {
    closed = current;
    current = above.pop() ?? top;
    const { members, children, text: own } = closed;
    // Between child elements, white space alone is layout.
    if (children === undefined ? own !== '' : /[^ \t\r\n]/.test(own)) members?.set(TEXT, own);
    if (closed.isInterleaved && members && children) order.set(members, children);
    addChild(current, localName(closed.name), members ?? own);
  });
  parser.write(source).close();
  return { data, namespace, order };
}

function openElement(name: string, line: number, members: Members | undefined): OpenElement {
  return { name, line, members, text: '', children: undefined, isInterleaved: false };
}

function addChild(parent: OpenElement, name: string, child: Members | string): void {
  const members = (parent.members ??= new Map() as Members);
  const children = (parent.children ??= []);
  const earlier = members.get(name);
  if (earlier === undefined) members.set(name, child);
  else {
    if (Array.isArray(earlier)) earlier.push(child);
    else members.set(name, [earlier, child]);
    parent.isInterleaved ||= children.at(-1) !== name;
  }
  children.push(name);
}

function attributesOf(attributes: Record<string, string>): Members | undefined {
  let members: Members | undefined;
  for (const name in attributes) {
    if (name === 'xmlns' || name.startsWith('xmlns:')) continue;
    members ??= new Map();
    const local = localName(name);
    const keepsPrefix = local !== name && (local in attributes || members.has(`@${local}`));
    members.set(`@${keepsPrefix ? name : local}`, attributes[name] ?? '');
  }
  return members;
}

function localName(name: string): string {
  return name.slice(name.lastIndexOf(':') + 1) || name;
}
