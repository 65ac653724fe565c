import { join } from 'node:path';
import { importSchema } from '../../../../processors/structure/import/import-schema.js';
import type { ImportOptions } from '../../../../processors/structure/import/options.js';
import { describeFault, FaultError } from '../../../../schemas/fault.js';
import type { StructureNode } from '../../../../schemas/structure.js';
import { scratch } from '../../../ops/scratch.js';

type Files = string | Record<string, string | Buffer>;

export const xsd = (body: string, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${body}\n</xs:schema>`;

export const element = (name: string, type = 'xs:string', more = '') =>
  `<xs:element name="${name}" type="${type}" ${more}/>`;

export const sequence = (...members: string[]) => `<xs:sequence>${members.join('')}</xs:sequence>`;

export const complexType = (name: string, body: string, more = '') =>
  `<xs:complexType name="${name}" ${more}>${body}</xs:complexType>`;

export const root = (body: string) => `<xs:element name="r"><xs:complexType>${body}</xs:complexType></xs:element>`;

/** Imports the first of these files. */
export function imported(files: Files, options: ImportOptions = {}) {
  const all = typeof files === 'string' ? { schema: files } : files;
  const dir = scratch(all);
  const map = Object.fromEntries(Object.entries(options.map ?? {}).map(([url, path]) => [url, join(dir, path)]));
  return importSchema(join(dir, Object.keys(all)[0] ?? ''), { ...options, map });
}

/** A structure on one line: `r(@id[0..1]:text a:integer=1|2 b…)`. */
export async function outline(files: Files, options?: ImportOptions) {
  const show = ({ name, min = 1, max = 1, type, values, children, ref, cut }: StructureNode): string =>
    name +
    (min === 1 && max === 1 ? '' : `[${min}..${max === 'unbounded' ? '' : max}]`) +
    (type ? `:${type}` : '') +
    (values ? `=${values.join('|')}` : '') +
    (children ? `(${children.map(show).join(' ')})` : '') +
    (ref ? `>${ref}` : '') +
    (cut ? '…' : '');
  return (await imported(files, options)).children.map(show).join(' ');
}

/** The fault as it is printed, without the scratch folder. */
export async function refusal(files: Files, options?: ImportOptions) {
  const error = await imported(files, options).catch((thrown: unknown) => thrown);
  if (!(error instanceof FaultError)) throw new Error('expected a fault', { cause: error });
  return describeFault(error.fault).replace(/\S*creel-test-\w+\//g, '');
}
