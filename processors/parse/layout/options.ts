import { z } from 'zod';
import { textOption } from '../../../schemas/options.js';
import { cellFieldsOption, type FieldOptions, fieldsOption, nameOption, positionOption } from './field-options.js';

export const TESTS = ['equals', 'startsWith', 'endsWith', 'contains', 'isNot', 'notStartsWith'] as const;
export type Test = (typeof TESTS)[number];

export interface MatchCode extends Partial<Record<Test, string | undefined>> {
  start?: number | undefined;
  length?: number | undefined;
  column?: number | undefined;
  and?: MatchCode | undefined;
}

export interface LineTypeOptions {
  match?: string | MatchCode | (string | MatchCode)[] | undefined;
  fields?: FieldOptions[] | undefined;
  records?: Record<string, LineTypeOptions> | undefined;
  skip?: boolean | undefined;
  once?: boolean | undefined;
  required?: boolean | undefined;
  trailer?: boolean | undefined;
}

export interface LayoutOptions {
  readonly records?: Record<string, LineTypeOptions> | undefined;
  readonly fields?: FieldOptions[] | undefined;
  readonly each?: string | undefined;
  readonly rows?: number | undefined;
  readonly trimmed?: boolean | undefined;
  readonly strict?: boolean | undefined;
}

const testShape = {
  equals: textOption.optional().describe('The text is this, blanks around it aside.'),
  startsWith: textOption.optional().describe('The text starts with this.'),
  endsWith: textOption.optional().describe('The text ends with this, blanks after it aside.'),
  contains: textOption.optional().describe('The text holds this.'),
  isNot: textOption.optional().describe('The reverse of `equals`.'),
  notStartsWith: textOption.optional().describe('The reverse of `startsWith`.'),
};

function layoutShape(fields: z.ZodType<FieldOptions[]>, where: Record<string, z.ZodOptional<z.ZodInt>>) {
  const code: z.ZodType<MatchCode> = z
    .strictObject({
      ...testShape,
      ...where,
      and: z
        .lazy(() => code)
        .optional()
        .describe('A further code that must fit too.'),
    })
    .refine((given) => TESTS.filter((test) => test in given).length === 1, {
      error: `a match code has one of ${TESTS.join(', ')}; a list gives alternatives, and "and" a further condition`,
    });

  const lineType: z.ZodType<LineTypeOptions> = z.strictObject({
    match: z
      .union([textOption, code, z.array(z.union([textOption, code])).min(1)])
      .optional()
      .describe('The code that marks these lines, or a list of which one must fit. Left out, any other line fits.'),
    fields: fields.optional().describe('The values of the line.'),
    records: z
      .lazy(() => records)
      .optional()
      .describe('The types of line that belong to this one, by name.'),
    skip: z.boolean().optional().describe('Leaves these lines out, with those that belong to them.'),
    once: z.boolean().optional().describe('The line comes at most once in its group or file, as a header does.'),
    required: z.boolean().optional().describe('The line comes at least once in its group or file.'),
    trailer: z.boolean().optional().describe('The line must end its group or file.'),
  });
  const records: z.ZodType<Record<string, LineTypeOptions>> = z
    .record(nameOption, lineType)
    .refine((types) => Object.keys(types).length > 0, { error: 'this must not be empty' });

  return {
    records: records.optional().describe('The types of line, by the name that a mapping uses.'),
    fields: fields.optional().describe('In place of `records`: the values of a file with one type of line, `row`.'),
    each: z.string().optional().describe('Makes a record of each line of this type, with those that belong to it.'),
    trimmed: z.boolean().optional().describe('The sender leaves out what is blank at the end of a line.'),
  };
}

/** The keys that give delimited rows a layout. */
export const layoutOptions = layoutShape(cellFieldsOption, {
  column: positionOption.optional().describe('The cell to test, from 1. The first if left out.'),
});

/** The same keys for fixed-width lines. */
export const fixedLayoutOptions = layoutShape(fieldsOption, {
  start: positionOption.optional().describe('The first position to test, from 1. The whole line if left out.'),
  length: positionOption.optional().describe('How many positions to test.'),
});
