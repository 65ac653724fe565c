import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { expressions, pathShape } from './path-inspector.js';

export const jsonInspector = defineInspector({
  kind: 'json',
  summary: 'Accepts JSON in which every JSONPath expression finds a value.',
  options: z.union([z.strictObject(pathShape('JSONPath')), expressions]),
  create: async (options) => new (await import('./json/json-inspector.js')).JsonInspector(options),
});
