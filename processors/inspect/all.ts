import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { documentInspector } from './document.js';

export const allInspector = defineInspector({
  kind: 'all',
  summary: 'Accepts every document, even an empty one.',
  options: z.strictObject({}),
  create: () => documentInspector(() => undefined),
});
