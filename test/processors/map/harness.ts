import { isMap, isScalar, isSeq, parseDocument } from 'yaml';
import { compileMapping } from '../../../processors/map/compile-mapping.js';
import { parsers } from '../../../processors/parse/registry.js';
import { ConfigError } from '../../../schemas/config-error.js';
import { MemoryContent } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import { NumberText, type Tree } from '../../../schemas/tree.js';

export const context = { profile: 'test', profileDir: '/', workspaceDir: '/' };

export function treeOf(node: unknown): Tree {
  if (isMap(node)) return new Map(node.items.map(({ key, value }) => [String(key), treeOf(value)]));
  if (isSeq(node)) return node.items.map(treeOf);
  if (!isScalar(node)) return null;
  return typeof node.value === 'number' ? new NumberText(String(node.source)) : (node.value as Tree);
}

export function yamlTree(yaml: string) {
  const document = parseDocument(yaml);
  if (document.errors[0]) throw document.errors[0];
  return treeOf(document.contents);
}

export async function recordOf(kind: string, input: string | Buffer, options: unknown = {}) {
  const component = parsers.find((parser) => parser.kind === kind)!;
  const parser = await component.create(component.options.parse(options), context);
  const [first] = [...parser.read(new MemoryContent(Buffer.from(input)))].flat();
  if (first instanceof Rejection) throw new Error(JSON.stringify(first.faults));
  return first as ParsedRecord;
}

export function edifact(...segments: string[]) {
  const message = ['UNH+1+ORDERS:D:96A:UN', ...segments, `UNT+${segments.length + 2}+1`];
  const text = ['UNB+UNOC:3+A+B+260312:0915+1', ...message, "UNZ+1+1'"].join("'\n");
  return recordOf('edifact', text, { loops: { line: { starts: 'LIN', holds: ['IMD', 'QTY', 'PRI'] } } });
}

/** The JSON of a mapping, or its fault. */
export function run(map: Tree, record: ParsedRecord) {
  const result = compileMapping(map).map(record);
  return result instanceof Rejection ? result.faults[0] : result;
}

/** The JSON of one expression, `empty`, or the code of its fault after a `!`. */
export function evaluate(expression: string, record: ParsedRecord) {
  const result = run(new Map([['v', `=${expression}`]]), record);
  if (typeof result !== 'string') return `!${result?.code}`;
  return result === '{}' ? 'empty' : result.slice('{"v":'.length, -1);
}

export function issuesOf(map: Tree) {
  try {
    compileMapping(map);
  } catch (error) {
    if (error instanceof ConfigError) return error.issues;
    throw error;
  }
  return [];
}
