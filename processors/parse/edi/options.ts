import { z } from 'zod';
import type { Partner } from '../../../schemas/partner.js';
import { TAG_PATTERN } from './tag.js';

export interface LoopOptions {
  starts: string;
  holds?: string[] | undefined;
  loops?: Record<string, LoopOptions> | undefined;
}

export interface EdiOptions {
  loops?: Record<string, LoopOptions> | undefined;
  strict?: boolean | undefined;
  encoding?: string | undefined;
  /** From the workspace, not from the profile. */
  partners?: readonly Partner[] | undefined;
}

const tag = z.string().regex(TAG_PATTERN, { error: 'a tag is written in capitals and digits, such as LIN or N1' });

const loop: z.ZodType<LoopOptions> = z.strictObject({
  starts: tag.describe('The segment that begins each round of the loop.'),
  holds: z.array(tag).optional().describe('The segments that may follow within it. Any other one ends it.'),
  get loops() {
    return z.record(z.string(), loop).optional().describe('The loops inside this one, by name.');
  },
});

export const ediOptions: z.ZodType<EdiOptions> = z.strictObject({
  loops: z.record(z.string(), loop).optional().describe('Groups of segments, by the name that a mapping uses.'),
  strict: z.boolean().optional().describe('Makes an error of every warning, such as a wrong count in a trailer.'),
  encoding: z.string().optional().describe('The charset of the bytes, in place of the declared or detected one.'),
});
