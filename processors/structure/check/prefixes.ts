import type { Tree } from '../../../schemas/tree.js';
import type { Layout, Layouts } from '../layout.js';
import { nameFor } from '../naming.js';
import { XML, XSI, XSI_ATTRIBUTES } from '../starter/namespaces.js';

/** Namespaces by prefix, the default one under `''`. */
type Declared = ReadonlyMap<string, string>;

/**
 * Gives each bare name the prefix that the output declares for its namespace in the structure, since what is copied
 * from XML has only local names. It changes the tree in place, and tells whether it did.
 */
export function addPrefixes(tree: Tree, layouts: Layouts): boolean {
  let isChanged = false;
  const visit = (node: Tree, layout: Layout, outer: Declared): void => {
    if (Array.isArray(node)) for (const item of node) visit(item, layout, outer);
    if (!(node instanceof Map)) return;
    const declared = declaredIn(node, outer);
    const entries = [...node].map(([key, value]) => {
      const described = layout.members.get(nameFor(key, 'xml') ?? '')?.nodes[0];
      if (described && !described.cut) visit(value, layouts.of(described), declared);
      const namespace = described ? described.namespace : XSI_ATTRIBUTES.has(key) ? XSI : undefined;
      const prefixed = prefixedKey(key, namespace, declaredIn(Array.isArray(value) ? value[0] : value, declared));
      return [node.has(prefixed) ? key : prefixed, value] as const;
    });
    if (entries.every(([key]) => node.has(key))) return;
    isChanged = true;
    node.clear();
    for (const [key, value] of entries) node.set(key, value);
  };
  visit(tree, layouts.top, new Map([['xml', XML]]));
  return isChanged;
}

function declaredIn(element: Tree | undefined, outer: Declared): Declared {
  let declared = outer;
  for (const [key, value] of element instanceof Map ? element : []) {
    if (typeof value === 'string' && nameFor(key, 'xml') === undefined) {
      declared = new Map(declared).set(key.slice('@xmlns:'.length), value);
    }
  }
  return declared;
}

function prefixedKey(key: string, namespace: string | undefined, declared: Declared): string {
  const mark = key.startsWith('@') ? '@' : '';
  if (namespace === undefined || key.includes(':') || (!mark && declared.get('') === namespace)) return key;
  for (const [prefix, uri] of declared) {
    if (prefix !== '' && uri === namespace) return `${mark}${prefix}:${key.slice(mark.length)}`;
  }
  return key;
}
