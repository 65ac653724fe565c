import { z } from 'zod';
import { defineSink } from '../../schemas/define.js';

const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+( ?;[ -~]*)?$/;

export const replySink = defineSink({
  kind: 'reply',
  summary: 'Shapes the answer to a waiting caller, who is answered without it too.',
  options: z.strictObject({
    status: z.int().min(200).max(203).default(200).describe('The status of a good answer.'),
    contentType: z
      .string()
      .regex(MEDIA_TYPE, { error: 'expected a media type, such as text/xml' })
      .optional()
      .describe("Replaces the output's own media type."),
  }),
  // The runtime sends the answer, since it must wait for every other sink.
  create: ({ status, contentType }) => ({ reply: { status, contentType }, write: () => Promise.resolve() }),
});
