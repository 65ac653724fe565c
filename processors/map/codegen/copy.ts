import { defineFunction, type MappingFunction } from '../functions/definition.js';
import { valueOf } from '../runtime/nodes.js';

/** A path alone gives only the text of an XML element that has text, or no child elements. */
export const COPY: MappingFunction = defineFunction({
  name: 'copy',
  summary: 'The first match with all that it holds: attributes, text and children.',
  parameters: [{ name: 'list', type: 'list' }],
  returns: 'any',
  implementation: ([node], run) => {
    if (node === undefined) return undefined;
    const value = valueOf(node, run);
    return run.format === 'xml' && typeof value === 'string' && node.json().startsWith('{') ? node : value;
  },
});
