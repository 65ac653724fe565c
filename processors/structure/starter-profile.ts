import type { Format, ParsedRecord } from '../../schemas/record.js';
import type { Structure } from '../../schemas/structure.js';
import type { ImportOptions } from './import/options.js';
import { Layouts } from './layout.js';
import { isPositional, itemsOf, segmentsOf, treeOf } from './record-tree.js';
import { ediFields } from './starter/edi-fields.js';
import { loopLines, loopsIn } from './starter/edi-loops.js';
import { Namespaces } from './starter/namespaces.js';
import { jsonTop, TreeFields } from './starter/tree-fields.js';
import { type Field, scalar, yamlLines } from './starter/yaml-text.js';

export interface StarterOptions {
  readonly name: string;
  readonly format: Format;
  /** Shows an EDI message's loops, and which parts of a large schema matter. */
  readonly sample?: ParsedRecord | undefined;
  /** The schema that the structure came from, as a profile names it. */
  readonly schema?: (Omit<ImportOptions, 'map'> & { readonly file: string }) | undefined;
  readonly noAttributes?: boolean | undefined;
}

/** The YAML of a profile that copies each value of the structure to a field of the same name. */
export function starterProfile(structure: Structure, options: StarterOptions): string {
  const { name, format, sample, schema } = options;
  const layouts = new Layouts(structure, isPositional(format));
  const profile = name.replace(/[^\w-]+/g, '-').slice(0, 64) || 'starter';
  const tags = sample && isPositional(format) ? segmentsOf(sample).map(([tag]) => tag) : [];
  const loops = loopsIn(tags);
  const namespaces = format === 'xml' ? new Namespaces(defaultNamespace(layouts, sample)) : undefined;
  const fields = isPositional(format)
    ? ediFields(layouts, loops, tags)
    : namespaces
      ? xmlFields(layouts, namespaces, options)
      : dataFields(layouts, sample);
  const parse = Object.keys(loops).length > 0 ? [`  ${format}:`, ...loopLines(loops, '    ')] : [`  ${format}: {}`];
  const map = yamlLines([{ key: 'map', value: fields }]);
  return [
    '# Copies each value to a field of the same name. Rename, move and delete fields to get the output that you want.',
    `name: ${scalar(profile)}`,
    '# sources:',
    `#   - http: { path: ${profile} }`,
    ...(format === 'pdf' || format === 'text' ? [] : ['parse:', ...parse]),
    ...(namespaces?.copiesPrefixed ? targetLines(schema) : []),
    ...map,
    'render:',
    `  ${format === 'xml' ? 'xml' : 'json'}: {}`,
    '# sinks:',
    '#   - file: { dir: out }',
    '',
  ].join('\n');
}

function targetLines(schema: StarterOptions['schema']): string[] {
  if (!schema) return ['# What is copied whole has no namespace prefixes inside, until you name a target structure.'];
  const given = Object.entries<string | number | boolean | undefined>(schema).filter(
    ([, value]) => value !== undefined,
  );
  return [
    '# The target gives what is copied whole its namespace prefixes. Remove it if your output is of another kind.',
    'structure:',
    '  target:',
    ...given.map(([key, value]) => `    ${key}: ${typeof value === 'string' ? scalar(value) : String(value)}`),
  ];
}

function dataFields(layouts: Layouts, sample: ParsedRecord | undefined): readonly Field[] {
  const tree = sample && treeOf(sample);
  const fields = new TreeFields(layouts, undefined, sample?.format === 'idoc').top(
    tree === undefined ? [] : itemsOf(tree),
  );
  return jsonTop(fields, tree, layouts.top.members.has('*') || layouts.top.members.has('@*'));
}

function xmlFields(layouts: Layouts, namespaces: Namespaces, { sample, noAttributes }: StarterOptions): Field[] {
  const roots = new TreeFields(layouts, namespaces, false, noAttributes).top(sample ? [treeOf(sample)] : []);
  return roots.map((root) =>
    typeof root.value === 'string' ? root : { ...root, value: [...namespaces.declarations(), ...root.value] },
  );
}

/** That of the root element, unless its children are in none. */
function defaultNamespace(layouts: Layouts, sample: ParsedRecord | undefined): string | undefined {
  const [root] = layouts.top.members.values();
  const namespace = root?.nodes[0].namespace;
  if (root === undefined || namespace === undefined) {
    return sample && (JSON.parse(sample.json().toString()) as { namespace?: string }).namespace;
  }
  const children = [...layouts.of(root.nodes[0]).members.values()].filter(({ name }) => !/^[@*]/.test(name));
  return children.every(({ nodes }) => nodes[0].namespace !== undefined) ? namespace : undefined;
}
