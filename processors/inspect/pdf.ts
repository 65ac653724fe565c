import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { documentInspector, otherFormat } from './document.js';

export const pdfInspector = defineInspector({
  kind: 'pdf',
  summary: 'Accepts a PDF.',
  options: z.strictObject({}),
  create: () => documentInspector(({ format }) => (format === 'pdf' ? undefined : otherFormat(format, 'pdf'))),
});
