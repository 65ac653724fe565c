import { Document, isMap, visit } from 'yaml';
import type { Structure } from '../../../schemas/structure.js';

/** A node without children takes one line. */
export function structureYaml(structure: Structure): string {
  // YAML 1.1 readers would take the codes NO and Y for booleans.
  const document = new Document(structure, { aliasDuplicateObjects: false, compat: 'yaml-1.1' });
  visit(document, {
    Seq(_, list) {
      list.flow = !list.items.some(isMap);
      for (const node of list.items) if (isMap(node)) node.flow = !node.has('children');
    },
  });
  return document.toString({ lineWidth: 0, singleQuote: true });
}
