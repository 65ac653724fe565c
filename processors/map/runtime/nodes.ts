import { type Place, quote } from '../../../schemas/fault.js';
import type { SourceNode } from '../../../schemas/record.js';
import { NumberText, type Scalar } from '../../../schemas/tree.js';
import { Decimal } from '../decimal.js';
import { isTrue, toJson, toText } from './convert.js';
import { fail, isList, isNode, type Plain, type Run, type Value, type Values } from './value.js';

/** Per record, so that nested counts cannot multiply past it. */
export const MOST_REPEATS = 100_000;

/** JSON's null, which counts as no match. */
export function isNull(node: SourceNode): boolean {
  return node.value() === undefined && node.child('*') === undefined && node.json() === 'null';
}

/** A node's value, or the node itself if it is a container. */
export function valueOf(node: SourceNode, run: Run): Value {
  const value = node.value();
  if (value !== undefined) return value;
  // A composite whose first component is blank is an empty value, not a container.
  if (run.isEdi) return node.qualifier() !== undefined || node.place().element === undefined ? node : undefined;
  return isNull(node) ? undefined : node;
}

export function nodesAt(node: SourceNode, position: number, inner: number): readonly SourceNode[] {
  return inner === 0 ? node.at(position) : node.at(position).flatMap((outer) => outer.at(inner));
}

/** What `valueAt` cannot give: an object inside a nested JSON array. */
export function containerAt(node: SourceNode, position: number, inner: number, run: Run): Value {
  return run.isEdi ? undefined : firstFilled(nodesAt(node, position, inner), run);
}

/** The first item that is not empty, still as a node if it is one. */
export function firstFilled(values: Values, run: Run): Value {
  if (!isList(values)) return values;
  for (const item of values) if (resolve(item, run) !== undefined) return item;
  return undefined;
}

export function resolve(item: Value, run: Run): Value {
  return isNode(item) ? valueOf(item, run) : item;
}

/** The items of a JSON array, which no name has led to; any other node is itself. */
export function spread(node: SourceNode, run: Run): readonly SourceNode[] {
  return run.format === 'json' && node.json().startsWith('[') ? node.children('*') : [node];
}

export function nodesOf(values: Values, holder: SourceNode): readonly SourceNode[] {
  const items = isList(values) ? values : [values];
  if (items.every(isNode)) return items;
  return items.flatMap((item) => (item === undefined ? [] : [isNode(item) ? item : new ValueNode(item, holder)]));
}

/** Refuses `sum(a, b)` meant as `a + b`, where `b` would be sought inside the value `a` and quietly give nothing. */
export function requireGroup(item: SourceNode): void {
  const text = toText(item.value());
  if (text === undefined || text.trim() === '' || item.child('*') !== undefined) return;
  const hint =
    'the last argument is read inside each match of the first; for two values, write a + b or if(a > b, a, b)';
  fail('not-a-group', `${quote(text)} is a plain value, with no names inside it`, hint);
}

/** What `$each` goes through. A number is a count, during which the current node stays what it is. */
export function repeatsOf(values: Values, current: SourceNode, run: Run): readonly SourceNode[] {
  const number = values instanceof NumberText ? Decimal.parse(values.text) : values;
  if (!(number instanceof Decimal)) return nodesOf(values, current);
  const count = number.toInteger() ?? -1;
  run.repeats += count;
  if (count < 0 || run.repeats > MOST_REPEATS) {
    const hint = `a count is a whole number from 0, and one record's counts add up to at most ${MOST_REPEATS}`;
    fail('bad-count', `$each cannot repeat ${number.toString()} times`, hint);
  }
  return new Array<SourceNode>(count).fill(current);
}

export function hasQualifier(node: SourceNode, qualifier: string): boolean {
  const found = node.qualifier();
  return found === qualifier || (typeof found !== 'string' && toText(found) === qualifier);
}

/** What stands in brackets, when only its value can tell: a position, a first value or a test. */
export function toSelector(value: Value): number | string | boolean {
  if (typeof value === 'string') return value;
  const number = value instanceof NumberText ? Decimal.parse(value.text) : value;
  if (!(number instanceof Decimal)) return isTrue(value);
  const position = number.toInteger() ?? 0;
  return position >= 1 ? position : false;
}

export function selects(selector: number | string | boolean, node: SourceNode, position: number): boolean {
  if (typeof selector === 'string') return hasQualifier(node, selector);
  return selector === true || selector === position;
}

/** A computed value among the items of a list, so that `$this` is always a node. */
class ValueNode implements SourceNode {
  constructor(
    private readonly plain: Plain,
    private readonly holder: SourceNode,
  ) {}

  child(): undefined {
    return undefined;
  }

  children(): readonly SourceNode[] {
    return [];
  }

  at(position: number): readonly SourceNode[] {
    return position === 1 ? [this] : [];
  }

  valueAt(position: number, inner: number): Scalar | undefined {
    return position === 1 && inner <= 1 ? this.value() : undefined;
  }

  value(): Scalar {
    return this.plain instanceof Decimal ? new NumberText(this.plain.toString()) : this.plain;
  }

  qualifier(): Scalar {
    return this.value();
  }

  json(): string {
    return toJson(this.plain);
  }

  parent(): SourceNode {
    return this.holder;
  }

  place(): Place {
    return this.holder.place();
  }
}
