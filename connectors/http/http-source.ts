import { z } from 'zod';
import { defineSource } from '../../schemas/define.js';
import { durationOption, sizeOption, textOption } from '../../schemas/options.js';

const PATH = /^\/?[\w~-][\w.~-]*(\/[\w~-][\w.~-]*)*$/;

export const httpSource = defineSource({
  kind: 'http',
  summary: 'Takes the body of a POST, and answers with the output.',
  options: z.strictObject({
    path: textOption
      .refine((path) => PATH.test(path), { error: 'a path is made of letters, digits, "-", "_", "." and "/"' })
      .describe('What follows `/dw/Request/` in the URL.'),
    timeout: durationOption.prefault('30s').describe('How long a caller waits before it gets a 504.'),
    maxSize: sizeOption.prefault('64MB').describe('A larger body gets a 413.'),
  }),
  create: ({ path, timeout, maxSize }) => ({
    kind: 'endpoint',
    path: path.replace(/^\//, ''),
    timeoutMs: timeout,
    maxBytes: maxSize,
  }),
});
