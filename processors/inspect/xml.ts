import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { expressions, pathShape } from './path-inspector.js';

export const xmlInspector = defineInspector({
  kind: 'xml',
  summary: 'Accepts XML in which every XPath 1.0 expression finds a node, or is true.',
  options: z.union([
    z.strictObject({
      ...pathShape('XPath'),
      namespaces: z.record(z.string(), z.string().min(1)).optional().describe('The namespace of each prefix.'),
      fast: z.boolean().optional().describe('Lets an element name without a prefix match in any namespace.'),
    }),
    expressions,
  ]),
  async create(options) {
    const { XmlInspector } = await import('./xml/xml-inspector.js');
    const { namespaces = {}, fast = false } = typeof options === 'string' || Array.isArray(options) ? {} : options;
    return new XmlInspector(options, { namespaces, seesThrough: fast });
  },
});
