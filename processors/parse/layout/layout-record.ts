import type { Fault } from '../../../schemas/fault.js';
import type { Format, ParsedRecord } from '../../../schemas/record.js';
import type { Tree } from '../../../schemas/tree.js';
import { writeJson } from '../json/write-json.js';
import { LocatedNode } from '../lines/located-node.js';
import { type DataRecord, readDataRecord, writeDataRecord } from '../tree/data-record.js';
import { pathStep } from '../tree/path-step.js';
import { type TreeDialect, TreeNode } from '../tree/tree-node.js';

/** A line's fields, then the lines that belong to it, by type. */
export class LineValues extends Map<string, Tree> {
  constructor(readonly line: number) {
    super();
  }

  attach({ name, isOnce }: { readonly name: string; readonly isOnce: boolean }, values: LineValues): void {
    const earlier = this.get(name);
    if (Array.isArray(earlier)) earlier.push(values);
    else this.set(name, isOnce ? values : [values]);
  }

  /** A copy that also has the other's lines, all in the file's order. */
  joinedWith(other: LineValues): LineValues {
    const joined = new LineValues(this.line);
    const members = [...this, ...other].sort(([, one], [, next]) => lineOf(one) - lineOf(next));
    for (const [name, member] of members) joined.set(name, member);
    return joined;
  }
}

/** 0 for a field. */
function lineOf(member: Tree): number {
  const first = Array.isArray(member) ? member[0] : member;
  return first instanceof LineValues ? first.line : 0;
}

const dialect: TreeDialect = {
  valueOf: () => undefined,
  keysOf: (members) =>
    [...members]
      .flatMap(([key, member]) => (Array.isArray(member) ? member : [member]).map((item) => ({ key, item })))
      .sort((one, other) => lineOf(one.item) - lineOf(other.item))
      .map(({ key }) => key),
};

/** An object's position in `data`, from 1, and its line. Until the next such pair, each is on the next line. */
type LineMark = readonly [position: number, line: number];

export function layoutRecord(format: Format, top: LineValues, warnings: readonly Fault[]): ParsedRecord {
  return {
    format,
    envelope: undefined,
    warnings,
    root: () => new LocatedNode(new TreeNode(dialect, top), (path) => lineAt(`.${path}.`, top)),
    json: () => writeDataRecord(format, warnings, writeJson(top), { lines: marksOf(top) }),
  };
}

export function decodeLayoutRecord(format: Format, json: string): ParsedRecord {
  const { data, warnings, lines = [] }: DataRecord & { lines?: LineMark[] } = readDataRecord(format, json);
  const marks = new Map(lines);
  let position = -1;
  let line = -1;
  const restore = (tree: Tree): Tree => {
    if (Array.isArray(tree)) return tree.map(restore);
    if (!(tree instanceof Map)) return tree;
    line = marks.get(++position) ?? line + 1;
    const values = new LineValues(line);
    for (const [name, member] of tree) values.set(name, restore(member));
    return values;
  };
  const top = restore(data);
  if (!(top instanceof LineValues)) throw new Error('this record has no lines');
  return layoutRecord(format, top, warnings);
}

function marksOf(top: LineValues): LineMark[] {
  const marks: LineMark[] = [];
  let position = 0;
  let expected = -1;
  const visit = (tree: Tree): void => {
    if (Array.isArray(tree)) tree.forEach(visit);
    if (!(tree instanceof LineValues)) return;
    position++;
    if (tree.line !== expected) marks.push([position, tree.line]);
    expected = tree.line + 1;
    tree.forEach(visit);
  };
  top.forEach(visit);
  return marks;
}

/** `path` has a dot at either end. */
function lineAt(path: string, values: LineValues): number {
  for (const [name, member] of values) {
    const step = `.${pathStep(name)}`;
    const [index, position] = (path.startsWith(step) && /^(?:\[(\d+)\])?(?=\.)/.exec(path.slice(step.length))) || [];
    if (index === undefined) continue;
    const inner = Array.isArray(member) ? member[Number(position) - 1] : member;
    if (inner instanceof LineValues) return lineAt(path.slice(step.length + index.length), inner);
  }
  return values.line;
}
