import type { Fault, Place } from '../../../schemas/fault.js';
import { Misfit, valueReader } from '../layout/field-values.js';
import { compileFields, type FieldOptions, type Report } from '../layout/fields.js';
import type { Fields } from './segment.js';

/** The fields of one type of segment. */
export interface SegmentLayout {
  readonly names: readonly string[];
  /** Cuts the data of a flat file into fields, and gives those of XML the same types. */
  read(data: Fields | string, at: Place, report: Report): Fields;
}

export type Layout = ReadonlyMap<string, SegmentLayout>;

const MISSING = new Misfit('missing-field', 'this field is required, but blank');

export function compileLayout(segments: Readonly<Record<string, readonly FieldOptions[]>>): Layout {
  return new Map(Object.entries(segments).map(([name, fields]) => [name, compileSegment(fields)]));
}

function compileSegment(fields: readonly FieldOptions[]): SegmentLayout {
  // SAP appends fields to a segment with each release, so a layout need not reach the end of the data.
  const flat = compileFields([...fields, { filler: 'rest', start: 1 }], { trimmed: true });
  const named = fields.flatMap((field) =>
    field.name === undefined ? [] : [{ name: field.name, required: field.required, read: valueReader(field) }],
  );
  return {
    names: named.map(({ name }) => name),
    read(data, at, report) {
      if (typeof data === 'string') return flat.read(data, at, report);
      for (const { name, required, read } of named) {
        const text = data.get(name);
        const value = (typeof text === 'string' ? read(text) : undefined) ?? (required ? MISSING : undefined);
        if (value instanceof Misfit) report.error(faultOf(value, { ...at, path: name }));
        else if (value === undefined) data.delete(name);
        else data.set(name, value);
      }
      return data;
    },
  };
}

function faultOf({ code, message, hint }: Misfit, place: Place): Fault {
  return { code, message, place, ...(hint !== undefined && { hint }) };
}
