import { z } from 'zod';
import { inspectors } from '../../processors/inspect/registry.js';
import { buildComponent } from '../../schemas/build-component.js';
import { defineSource } from '../../schemas/define.js';

export const inboxSource = defineSource({
  kind: 'inbox',
  summary: 'Takes what reaches the inbound topic or the inbox folder, if its inspector accepts it.',
  options: z.unknown().describe('One inspector, such as `edifact: { type: ORDERS }`.'),
  create: async (inspector, context) => ({
    kind: 'inbox',
    inspector: await buildComponent('inspector', inspectors, inspector, context),
  }),
});
