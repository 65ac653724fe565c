import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { documentInspector } from './document.js';
import { START_OVER, textPieces } from './text/pieces.js';

export const emptyInspector = defineInspector({
  kind: 'empty',
  summary: 'Accepts a document that holds nothing, or only white space.',
  options: z.strictObject({}),
  create: () =>
    documentInspector(function* ({ content }) {
      for (const piece of textPieces(content, undefined)) {
        if (piece === START_OVER || /\S/.test(piece)) return 'it is not empty';
        yield;
      }
      return undefined;
    }),
});
