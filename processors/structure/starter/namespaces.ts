import type { StructureNode } from '../../../schemas/structure.js';
import type { Layout, Layouts } from '../layout.js';
import type { Field } from './yaml-text.js';

export const XML = 'http://www.w3.org/XML/1998/namespace';
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
/** The parser gives these by their local names. */
export const XSI_ATTRIBUTES: ReadonlySet<string> = new Set(['@schemaLocation', '@noNamespaceSchemaLocation', '@nil']);
export const NIL: StructureNode = { name: '@nil' };

/** Gives the XML names of a starter profile their prefixes, and declares those. */
export class Namespaces {
  private readonly prefixes = new Map<string, string>();
  private readonly copied = new Set<Layout>();
  /** Whether a part that is copied whole holds names that need a prefix. */
  copiesPrefixed = false;

  /** `standard` is the default namespace, whose elements need no prefix. */
  constructor(private readonly standard: string | undefined) {}

  keyOf({ name, namespace = XSI_ATTRIBUTES.has(name) ? XSI : undefined }: StructureNode): string {
    const isAttribute = name.startsWith('@');
    if (name.includes(':')) return name.replace(/^@(?!xml:)(.+):/, (_, prefix: string) => `@${prefix}_`);
    if (!namespace || (namespace === this.standard && !isAttribute)) return name;
    return isAttribute ? `@${this.prefixOf(namespace)}:${name.slice(1)}` : `${this.prefixOf(namespace)}:${name}`;
  }

  /** Declares the prefixes for all that a part may hold, which is copied whole. */
  noteCopy(top: StructureNode, layouts: Layouts): void {
    const nodes = [top];
    for (const node of nodes) {
      if (node.nillable) this.noteCopied(NIL);
      const layout = layouts.of(node);
      if (this.copied.has(layout)) continue;
      this.copied.add(layout);
      for (const {
        nodes: [inner],
      } of layout.members.values()) {
        this.noteCopied(inner);
        nodes.push(inner);
      }
    }
  }

  declarations(): Field[] {
    const named = [...this.prefixes].map(([value, prefix]) => ({ key: `@xmlns:${prefix}`, value }));
    return this.standard ? [{ key: '@xmlns', value: this.standard }, ...named] : named;
  }

  private noteCopied(node: StructureNode): void {
    if (this.keyOf(node).includes(':')) this.copiesPrefixed = true;
  }

  private prefixOf(namespace: string): string {
    if (namespace === XML) return 'xml';
    let prefix = this.prefixes.get(namespace);
    if (prefix === undefined) {
      // UBL's CommonBasicComponents is known as cbc.
      const initials = /(?:[A-Z][a-z]+){2,}/.exec(namespace)?.[0].replace(/[a-z]/g, '').toLowerCase();
      prefix = namespace === XSI ? 'xsi' : initials;
      if (!prefix || prefix.startsWith('xml') || [...this.prefixes.values()].includes(prefix)) {
        prefix = `ns${this.prefixes.size + 1}`;
      }
      this.prefixes.set(namespace, prefix);
    }
    return prefix;
  }
}
