import { z } from 'zod';
import { defineRenderer } from '../../schemas/define.js';
import { isXmlName } from './xml/names.js';

export const xmlRenderer = defineRenderer({
  kind: 'xml',
  summary: 'Writes the mapped record as an XML document in UTF-8.',
  options: z.strictObject({
    root: z
      .string()
      .refine((name) => isXmlName(name) && !name.includes(':'), { error: 'expected an XML name with no prefix' })
      .optional()
      .describe('An element to put around a record that has no single top element, and around several records.'),
  }),
  create: async ({ root }) => {
    const { XmlDocuments } = await import('./xml/documents.js');
    return new XmlDocuments(root);
  },
});
