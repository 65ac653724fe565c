import { z } from 'zod';

/** The options with which the XML and JSON parsers cut a document into records. */
export const recordOptions = {
  records: z
    .string()
    .min(1)
    .optional()
    .describe('A path such as Orders.Order. Each match is a record, and the document may be of any size.'),
  keep: z
    .preprocess((paths) => (typeof paths === 'string' ? [paths] : paths), z.array(z.string().min(1)))
    .optional()
    .describe('Paths to values outside the records, such as a batch number. Each record has them under $parent.'),
};

export interface RecordOptions {
  readonly records?: string | undefined;
  readonly keep?: readonly string[] | undefined;
}
