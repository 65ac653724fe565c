import { z } from 'zod';
import { FaultError } from '../../../schemas/fault.js';
import { dateReaderFor } from '../../map/dates/reader.js';

const TYPES = ['text', 'integer', 'decimal', 'date'] as const;
const TEMPLATE = /^N(\d{1,3})\.(\d{1,2})$/;
const TYPE_ERROR = 'expected text, integer, decimal, date or a template such as N5.2';
const MOST_POSITIONS = 1_000_000;

export type FieldType = (typeof TYPES)[number];

export const positionOption = z.int().min(1).max(MOST_POSITIONS);
const extent = z.union([positionOption, z.literal('rest')]);

export const nameOption = z.string().regex(/^(?!\d+$)[^*@`][^`]*$/, {
  error: 'a name is not a number, does not start with * or @, and has no backtick',
});

const valueShape = {
  name: nameOption.optional().describe('What a mapping calls the value.'),
  filler: extent.optional().describe('In place of a field: how much to pass over, or `rest`.'),
  type: z
    .union([z.enum(TYPES), z.string().regex(TEMPLATE, { error: TYPE_ERROR })], { error: TYPE_ERROR })
    .optional()
    .describe('`text` if left out, `integer`, `decimal`, `date`, or a template such as `N5.2`.'),
  decimals: z.int().min(0).max(99).optional().describe('How many of the last digits are decimals, if no mark is sent.'),
  mark: z.enum(['.', ',']).optional().describe('The decimal mark. The other one may then group thousands.'),
  sign: z
    .enum(['leading', 'trailing', 'overpunch', 'leading-overpunch'])
    .optional()
    .describe('Where the sign is. A + or - at either end is read if left out.'),
  pattern: z.string().optional().describe('The Java-style pattern of a date or time, such as `dd.MM.yy`.'),
  trim: z
    .enum(['both', 'start', 'end', 'none'])
    .optional()
    .describe('Where text loses its blanks; `both` if left out.'),
  required: z.boolean().optional().describe('Makes a fault of a blank value.'),
};

const positionedField = z.strictObject({
  ...valueShape,
  start: positionOption.optional().describe('The first position, from 1. Left out, it follows the field before.'),
  length: extent.optional().describe('The number of positions, or `rest` for all to the end of the line.'),
  end: positionOption.optional().describe('The last position, in place of `length`.'),
});

const cellField = z.strictObject({
  ...valueShape,
  column: positionOption.optional().describe('The column, from 1. Left out, it follows the field before.'),
});

export type FieldOptions = z.output<typeof positionedField> & z.output<typeof cellField>;

/** Counted from 0, and `to` is the first position past the field. */
export interface Span {
  readonly field: FieldOptions;
  readonly from: number;
  readonly to: number;
}

export function spansOf(fields: readonly FieldOptions[]): Span[] {
  let next = 0;
  return fields.map((field) => {
    const from = (field.start ?? field.column ?? next + 1) - 1;
    const length = field.filler ?? field.length ?? 1;
    next = field.end ?? (length === 'rest' ? Infinity : from + length);
    return { field, from, to: next };
  });
}

/** A pattern makes a date, and decimals, a mark or a sign make a decimal. */
export function typeOf({ type, pattern, decimals, mark, sign }: FieldOptions): FieldType {
  if (type !== undefined) return TYPES.find((known) => known === type) ?? 'decimal';
  if (pattern !== undefined) return 'date';
  return (decimals ?? mark ?? sign) === undefined ? 'text' : 'decimal';
}

export function impliedDecimals({ type = '', decimals }: FieldOptions): number {
  return decimals ?? Number(TEMPLATE.exec(type)?.[2] ?? 0);
}

const KEYS_OF_TYPE: Readonly<Record<FieldType, readonly string[]>> = {
  text: ['trim'],
  integer: ['sign', 'mark'],
  decimal: ['sign', 'mark', 'decimals'],
  date: ['pattern'],
};

type Slip = readonly [message: string, key?: string];

function slipIn({ field, from, to }: Span, isPositioned: boolean): Slip | undefined {
  const keys = Object.keys(field);
  if (from === Infinity) return ['nothing can follow a field that takes the rest'];
  if (field.filler !== undefined) {
    const other = keys.find((key) => !['filler', 'start', 'column'].includes(key));
    return other === undefined ? undefined : [`a filler has no ${other}`, other];
  }
  if (field.name === undefined) return ['a field needs a name; to pass over something, write { filler: 3 }'];
  if (isPositioned && (field.length === undefined) === (field.end === undefined)) {
    return ['a field needs either a length or an end'];
  }
  if (to <= from) return [`this field starts at ${from + 1}, after its end`, 'end'];

  const type = typeOf(field);
  const typedKeys = Object.values(KEYS_OF_TYPE).flat();
  const misfit = keys.find((key) => typedKeys.includes(key) && !KEYS_OF_TYPE[type].includes(key));
  if (misfit !== undefined) return [`${misfit} does not go with the type ${type}`, misfit];
  if (field.decimals !== undefined && TEMPLATE.test(field.type ?? '')) {
    return ['the template already gives the decimals', 'decimals'];
  }
  return type === 'date' ? slipInPattern(field.pattern) : undefined;
}

function slipInPattern(pattern: string | undefined): Slip | undefined {
  if (pattern === undefined) return ['a date needs a pattern, such as yyyyMMdd'];
  try {
    dateReaderFor(pattern);
    return undefined;
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    const { message, hint } = error.fault;
    return [hint === undefined ? message : `${message}; ${hint}`, 'pattern'];
  }
}

function checkFields(fields: readonly FieldOptions[], isPositioned: boolean, context: z.RefinementCtx): void {
  const names = new Set<string | undefined>();
  spansOf(fields).forEach((span, index) => {
    const { name } = span.field;
    const isRepeated = name !== undefined && names.has(name);
    const [message, key] = isRepeated ? [`there is already a field ${name}`] : (slipIn(span, isPositioned) ?? []);
    names.add(name);
    if (message !== undefined) context.addIssue({ code: 'custom', message, path: key ? [index, key] : [index] });
  });
}

/** The fields of a fixed-width line. */
export const fieldsOption: z.ZodType<FieldOptions[]> = z
  .array(positionedField)
  .superRefine((fields, context) => checkFields(fields, true, context));

/** The fields of a delimited row. A name alone is a text field. */
export const cellFieldsOption: z.ZodType<FieldOptions[]> = z
  .array(z.union([nameOption.transform((name) => ({ name })), cellField]))
  .superRefine((fields, context) => checkFields(fields, false, context));
