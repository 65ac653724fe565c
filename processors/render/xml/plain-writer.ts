import type { XmlElement } from './element.js';
import { escapeAttribute, escapeText } from './escape.js';

/** Writes XML that has no namespaces by joining strings, where building xmlbuilder2's DOM would be the bottleneck. */
export function writePlain({ name, attributes, content }: XmlElement): string {
  let xml = `<${name}`;
  for (const [attribute, value] of attributes) xml += ` ${attribute}="${escapeAttribute(value)}"`;
  if (content.length === 0) return `${xml}/>`;
  xml += '>';
  for (const part of content) xml += typeof part === 'string' ? escapeText(part) : writePlain(part);
  return `${xml}</${name}>`;
}
