import { z } from 'zod';
import { isKnownEncoding } from './encodings.js';

/** The options that the XML, JSON and CSV parsers share. */
export const textOptions = {
  encoding: z
    .string()
    .refine(isKnownEncoding, { error: 'expected an encoding such as utf-8, windows-1252 or iso-8859-2' })
    .optional()
    .describe('The encoding of documents that have no byte-order mark. Detected if left out.'),
  strict: z.boolean().default(false).describe('Rejects what would otherwise get a warning.'),
};

export interface TextOptions {
  readonly encoding?: string | undefined;
  readonly strict?: boolean;
}
