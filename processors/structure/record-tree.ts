import type { Format, ParsedRecord, SourceNode } from '../../schemas/record.js';
import type { Tree } from '../../schemas/tree.js';
import { namesOf } from '../parse/idoc/segment.js';
import { readJson } from '../parse/json/read-json.js';

/** A segment as `creel parse` prints it. */
export type Segment = readonly [tag: string, ...elements: Element[]];
type Element = string | readonly string[] | { readonly repeats: readonly (string | readonly string[])[] };

/** Where an XML element that also has attributes or children keeps its text. */
export const TEXT = '#text';

/** Whether the format's records are segments, whose elements and components are known by position. */
export function isPositional(format: string | undefined): boolean {
  return format === 'edifact' || format === 'x12' || format === 'tradacoms';
}

/** Whether an empty value is one that was not sent, since the format has no other way to leave it out. */
export function omitsByBlank(format: Format): boolean {
  return format !== 'xml' && format !== 'json';
}

export function segmentsOf(record: ParsedRecord): Segment[] {
  return JSON.parse(record.root().json()) as Segment[];
}

/** A record of any format by the names of a structure. EDI gives its segments by tag, whatever loops they are in. */
export function treeOf(record: ParsedRecord): Tree {
  if (record.format === 'idoc') return idocTree(record.root(), new Map());
  if (!isPositional(record.format)) return readJson(record.root().json());
  const byTag = new Map<string, Tree[]>();
  for (const [tag, ...elements] of segmentsOf(record)) {
    const earlier = byTag.get(tag);
    if (earlier) earlier.push(byPosition(elements));
    else byTag.set(tag, [byPosition(elements)]);
  }
  return byTag;
}

/** An IDoc's segment goes by its type, which is the same in every release. Data without a layout is its element 1. */
function idocTree(node: SourceNode, members: Map<string, Tree>): Tree {
  for (const segment of node.children('*')) {
    const [[name, data]] = readJson(segment.json()) as [[string, Tree]];
    const type = idocType(name);
    const tree = idocTree(segment, data instanceof Map ? data : new Map([['1', data]]));
    const earlier = members.get(type);
    if (Array.isArray(earlier)) earlier.push(tree);
    else members.set(type, name.startsWith('EDI_DC') ? tree : [tree]);
  }
  return members;
}

export function idocType(name: string): string {
  return namesOf(name).find((other) => /^(?:\/\w+\/)?.1/.test(other)) ?? name;
}

function byPosition(elements: readonly Element[]): Map<string, Tree> {
  const members = new Map<string, Tree>();
  elements.forEach((element, index) => {
    const tree = elementTree(element);
    if (tree !== null) members.set(String(index + 1), tree);
  });
  return members;
}

function elementTree(element: Element): Tree {
  if (typeof element === 'string') return element === '' ? null : element;
  if ('repeats' in element) return element.repeats.map(elementTree).filter((repeat) => repeat !== null);
  const components = byPosition(element);
  return components.size === 0 ? null : components;
}

/** The occurrences that a member stands for. As in a path, an array in an array gives its items. */
export function itemsOf(member: Tree): readonly Tree[] {
  if (!Array.isArray(member)) return [member];
  return member.some((item) => Array.isArray(item)) ? member.flatMap(itemsOf) : member;
}
