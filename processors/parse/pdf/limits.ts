import { z } from 'zod';
import { durationOption, sizeOption } from '../../../schemas/options.js';

export interface PdfLimits {
  readonly maxSize?: number | undefined;
  readonly maxPages?: number | undefined;
  readonly timeout?: number | undefined;
}

export const DEFAULT_LIMITS = { maxSize: 100_000_000, maxPages: 2000, timeout: 60_000 };

export const pdfLimitOptions = {
  maxSize: sizeOption.optional().describe('The largest PDF that is read, 100MB if left out.'),
  maxPages: z.int().min(1).optional().describe('The most pages that a PDF may have, 2000 if left out.'),
  timeout: durationOption.optional().describe('How long reading one PDF may take, 60s if left out.'),
};
