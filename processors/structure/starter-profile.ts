import type { Format, ParsedRecord } from '../../schemas/record.js';
import type { Structure } from '../../schemas/structure.js';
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
}

/** The YAML of a profile that copies each value of the structure to a field of the same name. */
export function starterProfile(structure: Structure, { name, format, sample }: StarterOptions): string {
  const layouts = new Layouts(structure, isPositional(format));
  const profile = name.replace(/[^\w-]+/g, '-').slice(0, 64) || 'starter';
  const tags = sample && isPositional(format) ? segmentsOf(sample).map(([tag]) => tag) : [];
  const loops = loopsIn(tags);
  const fields = isPositional(format)
    ? ediFields(layouts, loops, tags)
    : format === 'xml'
      ? xmlFields(layouts, sample)
      : dataFields(layouts, sample);
  const parse = Object.keys(loops).length > 0 ? [`  ${format}:`, ...loopLines(loops, '    ')] : [`  ${format}: {}`];
  const map = yamlLines([{ key: 'map', value: fields }]);
  const losesPrefixes = ["'@xmlns:", '# copied whole'].every((text) => map.some((line) => line.includes(text)));
  return [
    '# Copies each value to a field of the same name. Rename, move and delete fields to get the output that you want.',
    ...(losesPrefixes
      ? ['# What is copied whole has no namespace prefixes inside: write out the parts that need them.']
      : []),
    `name: ${scalar(profile)}`,
    '# sources:',
    `#   - http: { path: ${profile} }`,
    ...(format === 'pdf' || format === 'text' ? [] : ['parse:', ...parse]),
    ...map,
    'render:',
    `  ${format === 'xml' ? 'xml' : 'json'}: {}`,
    '# sinks:',
    '#   - file: { dir: out }',
    '',
  ].join('\n');
}

function dataFields(layouts: Layouts, sample: ParsedRecord | undefined): readonly Field[] {
  const tree = sample && treeOf(sample);
  const fields = new TreeFields(layouts, undefined, sample?.format === 'idoc').top(
    tree === undefined ? [] : itemsOf(tree),
  );
  return jsonTop(fields, tree, layouts.top.members.has('*') || layouts.top.members.has('@*'));
}

function xmlFields(layouts: Layouts, sample: ParsedRecord | undefined): Field[] {
  const namespaces = new Namespaces(defaultNamespace(layouts, sample));
  const roots = new TreeFields(layouts, namespaces).top(sample ? [treeOf(sample)] : []);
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
