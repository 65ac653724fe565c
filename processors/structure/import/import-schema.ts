import { suggest } from '../../../schemas/config-error.js';
import { quote } from '../../../schemas/fault.js';
import type { Structure } from '../../../schemas/structure.js';
import { layOut } from './lay-out.js';
import { createMembers } from './members.js';
import { type Element, localName, ONCE, type Schema, schemaFault } from './model.js';
import type { ImportOptions } from './options.js';
import { readSchemaText } from './schema-files.js';
import { schemaKind } from './schema-kind.js';
import { unroll } from './unroll.js';

/** The code of a fault that lies with the `root` option, not with the schema. */
export const ROOT_FAULT = 'no-root';

const THE_ROOT = 'data';
const MOST_LISTED = 30;

/** Turns an XSD or a DTD, and the local files that it names, into a structure. It throws a located `FaultError`. */
export async function importSchema(file: string, options: ImportOptions = {}): Promise<Structure> {
  try {
    const element = chooseRoot(await readSchema(file, options), options.root, file);
    const top = { name: '', attributes: [], particle: { kind: 'element', element, ...ONCE } } as const;
    return layOut(unroll(top, createMembers(options), options, file));
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    throw schemaFault('too-deep', 'the schema’s definitions are nested too deeply', { file });
  }
}

async function readSchema(file: string, { map }: ImportOptions): Promise<Schema> {
  const text = readSchemaText(file);
  const kind = schemaKind(text);
  if (kind === 'xsd') return (await import('./xsd/read-xsd.js')).readXsd(file, text, map);
  if (kind === 'dtd') return (await import('./dtd/read-dtd.js')).readDtd(file, text, map);
  const hint =
    'An XSD starts with <schema> in the namespace http://www.w3.org/2001/XMLSchema, a DTD with a declaration.';
  throw schemaFault('not-a-schema', 'this is neither an XSD nor a DTD', { file, line: 1 }, hint);
}

function chooseRoot(schema: Schema, wanted: string | undefined, file: string): Element {
  const { elements } = schema;
  if (elements.length === 0) {
    const hint = 'If it only holds parts, take the schema that includes it.';
    throw schemaFault('bad-schema', 'the schema declares no element that could be a root', { file }, hint);
  }
  const named = wanted === undefined ? undefined : elements.find(({ name }) => name === localName(wanted));
  if (named && wanted !== THE_ROOT) return named;

  const likely = schema.likelyRoots();
  const names = likely.map(({ name }) => name);
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  const choices = `choose from ${names.slice(0, MOST_LISTED).join(', ')}${more}`;
  if (wanted !== undefined && wanted !== THE_ROOT) {
    const nearest = suggest(wanted, [...new Set(elements.map(({ name }) => name))]);
    throw schemaFault(ROOT_FAULT, `the schema has no root element ${quote(wanted)}`, { file }, nearest ?? choices);
  }
  const root = likely.length === 1 ? likely[0] : named;
  if (root) return root;
  const hint = `Name one with --root, or \`root\` in a profile: ${choices}.`;
  throw schemaFault(ROOT_FAULT, 'the schema has several elements that could be the root', { file }, hint);
}
