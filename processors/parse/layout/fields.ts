import { type Fault, type Place, quote } from '../../../schemas/fault.js';
import type { Tree } from '../../../schemas/tree.js';
import { pathStep } from '../tree/path-step.js';
import { type FieldOptions, impliedDecimals, type Span, spansOf, typeOf } from './field-options.js';
import { Misfit, type ValueReader, valueReader } from './field-values.js';
import { PositionedText } from './positions.js';

export { type FieldOptions, fieldsOption } from './field-options.js';

/** Takes what is wrong with a line. After an error, the line's values must not be used. */
export interface Report {
  error(fault: Fault): void;
  warn(fault: Fault): void;
}

export interface FieldsReader<Line> {
  /** The positions or columns that a whole line has at least. */
  readonly width: number;
  /**
   * The values that are not blank, in the layout's order. `at` is where the line is: a fault adds the field's name to
   * its `path`, and counts on from its `column`.
   */
  read(line: Line, at: Place, report: Report, values?: Map<string, Tree>): Map<string, Tree>;
}

export interface FieldsSettings {
  /** The sender leaves out blanks at the end of a line, so a short line is whole. */
  readonly trimmed?: boolean | undefined;
}

interface NamedField extends Span {
  readonly name: string;
  readonly read: ValueReader;
}

const TRIMMED_HINT = { hint: 'If the sender leaves out the blanks at the end of lines, set `trimmed: true`.' };
const SPLIT_CHARACTER = new Misfit('split-character', 'this field starts or ends inside a character');

/** Reads fixed-width lines. */
export function compileFields(
  options: readonly FieldOptions[],
  { trimmed = false }: FieldsSettings = {},
): FieldsReader<string | PositionedText> {
  const { fields, width, limit } = measure(options);
  const numbers = fields.filter(({ field, to }) => to < Infinity && /integer|decimal/.test(typeOf(field)));

  const reportShort = (line: PositionedText, at: Place, report: Report): void => {
    const cut = numbers.find((number) => isCut(number, line, trimmed));
    if (cut === undefined && trimmed) return;
    const message = `this line has ${line.length} of ${width} positions`;
    const fault = { code: 'short-line', message, place: placeOf(at, line.length), ...(!trimmed && TRIMMED_HINT) };
    if (cut === undefined) report.warn(fault);
    else report.error({ ...fault, message: `${message}, and ends inside the number ${cut.name}` });
  };

  return {
    width,
    read(text, at, report, values = new Map()) {
      const line = typeof text === 'string' ? new PositionedText(text) : text;
      if (line.length < width) reportShort(line, at, report);
      const excess = line.length > limit ? (line.slice(limit, Infinity) ?? line.text).trim() : '';
      if (excess !== '') {
        const message = `the fields end at position ${limit}, but the line goes on with ${quote(excess)}`;
        const hint =
          'Check the fields’ lengths and the encoding. To pass over such text, end the fields with { filler: rest }.';
        report.error({ code: 'long-line', message, place: placeOf(at, limit), hint });
      }
      for (const field of fields) {
        const misfit = take(field, line.slice(field.from, field.to), values);
        if (misfit !== undefined) report.error(faultOf(misfit, field, placeOf(at, field.from)));
      }
      return values;
    },
  };
}

/** Reads the cells of delimited rows. */
export function compileCellFields(
  options: readonly FieldOptions[],
  { trimmed = false }: FieldsSettings = {},
): FieldsReader<readonly string[]> {
  const { fields, width, limit } = measure(options);
  return {
    width,
    read(cells, at, report, values = new Map()) {
      const countOf = (expected: number): string => `this row has ${cells.length} cells, but its layout ${expected}`;
      if (cells.length < width && !trimmed) {
        const hint = 'If the sender leaves out the empty cells at the end of rows, set `trimmed: true`.';
        report.warn({ code: 'too-few-cells', message: countOf(width), place: at, hint });
      } else if (cells.length > limit && cells.slice(limit).some((cell) => cell.trim() !== '')) {
        const hint = 'A cell that holds the delimiter needs quotes. To pass over cells, end with { filler: rest }.';
        report.error({ code: 'too-many-cells', message: countOf(limit), place: at, hint });
      }
      for (const field of fields) {
        const misfit = take(field, cells[field.from] ?? '', values);
        if (misfit !== undefined) report.error(faultOf(misfit, field, at));
      }
      return values;
    },
  };
}

function measure(options: readonly FieldOptions[]): { fields: NamedField[]; width: number; limit: number } {
  const spans = spansOf(options);
  return {
    fields: spans.flatMap((span) => {
      const { name } = span.field;
      return name === undefined ? [] : [{ ...span, name, read: valueReader(span.field) }];
    }),
    width: Math.max(0, ...spans.map(({ from, to }) => (to === Infinity ? from : to))),
    limit: Math.max(0, ...spans.map(({ to }) => to)),
  };
}

/** Trimming takes no more than a blank sign from a number that is aligned to the right. */
function isCut({ field, from, to }: Span, line: PositionedText, trimmed: boolean): boolean {
  if (line.length <= from || line.length >= to) return false;
  const text = line.slice(from, to) ?? '';
  if (text.trim() === '') return false;
  if (!trimmed) return true;
  return line.length < to - 1 && (text.startsWith(' ') || (impliedDecimals(field) > 0 && /^0\d+$/.test(text)));
}

function take(field: NamedField, text: string | undefined, values: Map<string, Tree>): Misfit | undefined {
  const value = text === undefined ? SPLIT_CHARACTER : field.read(text);
  if (value instanceof Misfit) return value;
  if (value !== undefined) values.set(field.name, value);
  else if (field.field.required) return new Misfit('missing-field', 'this field is required, but blank');
  return undefined;
}

function placeOf(at: Place, offset: number): Place {
  return { ...at, column: (at.column ?? 1) + offset };
}

function faultOf({ code, message, hint }: Misfit, { name }: NamedField, at: Place): Fault {
  const place = { ...at, path: at.path === undefined ? pathStep(name) : `${at.path}.${pathStep(name)}` };
  return hint === undefined ? { code, message, place } : { code, message, place, hint };
}
