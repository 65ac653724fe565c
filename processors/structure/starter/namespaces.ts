import type { StructureNode } from '../../../schemas/structure.js';
import type { Field } from './yaml-text.js';

const XML = 'http://www.w3.org/XML/1998/namespace';
const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
/** The parser gives these by their local names. */
const XSI_ATTRIBUTES = new Set(['@schemaLocation', '@noNamespaceSchemaLocation', '@nil']);

/** Gives the XML names of a starter profile their prefixes, and declares those. */
export class Namespaces {
  private readonly prefixes = new Map<string, string>();

  /** `standard` is the default namespace, whose elements need no prefix. */
  constructor(private readonly standard: string | undefined) {}

  keyOf({ name, namespace = XSI_ATTRIBUTES.has(name) ? XSI : undefined }: StructureNode): string {
    const isAttribute = name.startsWith('@');
    if (name.includes(':')) return name.replace(/^@(?!xml:)(.+):/, (_, prefix: string) => `@${prefix}_`);
    if (!namespace || (namespace === this.standard && !isAttribute)) return name;
    return isAttribute ? `@${this.prefixOf(namespace)}:${name.slice(1)}` : `${this.prefixOf(namespace)}:${name}`;
  }

  declarations(): Field[] {
    const named = [...this.prefixes].map(([value, prefix]) => ({ key: `@xmlns:${prefix}`, value }));
    return this.standard ? [{ key: '@xmlns', value: this.standard }, ...named] : named;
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
