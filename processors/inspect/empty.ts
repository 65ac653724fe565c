import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { documentInspector } from './document.js';
import { isBlank } from './text/pieces.js';

export const emptyInspector = defineInspector({
  kind: 'empty',
  summary: 'Accepts a document that holds nothing, or only white space.',
  options: z.strictObject({}),
  create: () =>
    documentInspector(function* ({ content }) {
      return (yield* isBlank(content)) ? undefined : 'it is not empty';
    }),
});
