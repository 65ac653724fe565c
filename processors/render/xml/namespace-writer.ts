import { createRequire } from 'node:module';
import type * as XmlBuilder2 from 'xmlbuilder2';
import { quote } from '../../../schemas/fault.js';
import type { ElementBuilder, XmlElement } from './element.js';
import { escapeAttribute, escapeText } from './escape.js';
import { prefixOf } from './names.js';

type Node = ReturnType<typeof XmlBuilder2.create>;
/** Namespaces by prefix, the default one under `''`. */
type Namespaces = ReadonlyMap<string, string>;

const XML = 'http://www.w3.org/XML/1998/namespace';
const XMLNS = 'http://www.w3.org/2000/xmlns/';

let library: typeof XmlBuilder2 | undefined;

/**
 * Writes XML with namespaces, through xmlbuilder2. Text goes in already escaped, since the library lets whatever
 * looks like an entity through. Names go in one at a time, never as an object, whose keys it would take for commands.
 */
export function writeWithNamespaces(element: XmlElement, builder: ElementBuilder): string {
  // Rendering is synchronous, and loading the library takes as long as all the rest of a small conversion.
  library ??= createRequire(import.meta.url)('xmlbuilder2') as typeof XmlBuilder2;
  const document = library.create();
  add(document, element, new Map([['xml', XML]]), builder);
  return document.end({ headless: true });
}

function add(parent: Node, element: XmlElement, outer: Namespaces, builder: ElementBuilder): void {
  const namespaces = declared(element, outer, builder);
  const namespaceOf = (name: string, key?: string): string => {
    const prefix = prefixOf(name);
    const namespace = namespaces.get(prefix);
    if (namespace !== undefined || prefix === '') return namespace ?? '';
    const hint = `add "@xmlns:${prefix}" to this element or to one above it`;
    return builder.refuse('unknown-prefix', `the prefix ${quote(prefix)} is not declared`, element, key, hint);
  };

  if (element.name === 'xmlns') builder.refuse('not-xml-name', 'an element cannot be named "xmlns"', element);
  const node = parent.ele(namespaceOf(element.name), element.name);
  const seen = new Set<string>();
  for (const [name, value] of element.attributes) {
    if (isDeclaration(name)) node.att(XMLNS, name, escapeAttribute(value));
    else if (prefixOf(name) === '') node.att(name, escapeAttribute(value));
    else {
      const namespace = namespaceOf(name, `@${name}`);
      const expanded = namespace + name.slice(name.indexOf(':'));
      if (seen.has(expanded)) builder.refuse('duplicate-name', 'this attribute is written twice', element, `@${name}`);
      seen.add(expanded);
      node.att(namespace, name, escapeAttribute(value));
    }
  }
  for (const part of element.content) {
    if (typeof part === 'string') node.txt(escapeText(part));
    else add(node, part, namespaces, builder);
  }
}

function isDeclaration(name: string): boolean {
  return name === 'xmlns' || name.startsWith('xmlns:');
}

function declared(element: XmlElement, outer: Namespaces, builder: ElementBuilder): Namespaces {
  let namespaces = outer;
  for (const [name, value] of element.attributes) {
    if (!isDeclaration(name)) continue;
    const prefix = name.slice('xmlns:'.length);
    const isReserved = prefix === 'xmlns' || value === XMLNS || (prefix === 'xml') !== (value === XML);
    // The library takes a leading @ for an alias. Neither that nor a blank can start a URI.
    if (isReserved || (value === '' && prefix !== '') || /^@|\s/.test(value)) {
      builder.refuse('bad-namespace', `${quote(value)} cannot be the namespace of ${name}`, element, `@${name}`);
    }
    namespaces = new Map(namespaces).set(prefix, escapeAttribute(value));
  }
  return namespaces;
}
