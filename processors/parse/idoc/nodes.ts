import { FaultError, type Place } from '../../../schemas/fault.js';
import type { SourceNode } from '../../../schemas/record.js';
import type { Scalar, Tree } from '../../../schemas/tree.js';
import { writeJson, writeJsonString } from '../json/write-json.js';
import { isSegmentName, namesOf, type Segment } from './segment.js';

const NO_NODES: readonly SourceNode[] = [];
/** QUALF, PARVW, IDDAT and their like come first in a segment, and have this length. */
const QUALIFIER_LENGTH = 3;

export function segmentJson({ name, data }: Segment): string {
  return `[${writeJsonString(name)},${writeJson(data)}]`;
}

export function buildTree(segments: readonly Segment[], record: number | undefined): SourceNode {
  const top = new SegmentNode(undefined, 1, undefined, record, segments[0]?.line);
  const nodes = [top];
  for (const segment of segments) {
    const parent = nodes[segment.parent] ?? top;
    const node = new SegmentNode(segment, nodes.length, parent, record, segment.line);
    parent.members.push(node);
    nodes.push(node);
  }
  return top;
}

/** A segment with its fields and the segments below it, or, without one of its own, the whole IDoc. */
class SegmentNode implements SourceNode {
  readonly members: SegmentNode[] = [];
  private byName: Map<string, SegmentNode[]> | undefined;

  constructor(
    private readonly segment: Segment | undefined,
    private readonly number: number,
    private readonly outer: SegmentNode | undefined,
    private readonly record: number | undefined,
    private readonly line: number | undefined,
  ) {}

  child(name: string): SourceNode | undefined {
    return this.children(name)[0];
  }

  children(name: string): readonly SourceNode[] {
    if (name === '*') return this.members;
    const data = this.segment?.data;
    const value = data instanceof Map ? scalarOf(data.get(name)) : undefined;
    if (value !== undefined) return [new FieldNode(value, { path: name }, this)];
    const found = this.members.length > 0 ? this.index().get(name) : undefined;
    if (!found && typeof data === 'string' && !isSegmentName(name)) throw this.withoutLayout(name);
    return found ?? NO_NODES;
  }

  at(position: number): readonly SourceNode[] {
    const value = this.valueAt(position, 0);
    return value === undefined ? NO_NODES : [new FieldNode(value, { element: '1' }, this)];
  }

  /** The only element is the data that no layout has cut into fields. */
  valueAt(position: number, inner: number): string | undefined {
    const data = this.segment?.data;
    return position === 1 && inner <= 1 && typeof data === 'string' && data !== '' ? data : undefined;
  }

  value(): undefined {
    return undefined;
  }

  qualifier(): Scalar | undefined {
    const data = this.segment?.data;
    if (typeof data === 'string') return data.slice(0, QUALIFIER_LENGTH).trim() || undefined;
    return scalarOf(data?.values().next().value);
  }

  /** A list of the segment and all below it. */
  json(): string {
    const found: string[] = [];
    const waiting: SegmentNode[] = [this];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      if (node.segment) found.push(segmentJson(node.segment));
      for (const member of [...node.members].reverse()) waiting.push(member);
    }
    return `[${found.join()}]`;
  }

  parent(): SourceNode | undefined {
    return this.outer;
  }

  place(): Place {
    const { line, record, segment } = this;
    const origin = line !== undefined && record !== undefined && { line, record };
    return { ...origin, ...(segment && { segment: this.number, tag: segment.name }) };
  }

  private index(): Map<string, SegmentNode[]> {
    if (this.byName) return this.byName;
    this.byName = new Map();
    for (const member of this.members) {
      const names = member.number === 1 ? ['EDI_DC40', 'EDI_DC'] : namesOf(member.segment?.name ?? '');
      for (const name of names) {
        const named = this.byName.get(name);
        if (named) named.push(member);
        else this.byName.set(name, [member]);
      }
    }
    return this.byName;
  }

  /** An empty value in its place would leave the field out of the output in silence. */
  private withoutLayout(name: string): FaultError {
    const names = namesOf(this.segment?.name ?? '');
    const type = names.find((each) => /^(?:\/\w+\/)?.1/.test(each)) ?? names.at(-1);
    return new FaultError({
      code: 'no-layout',
      message: `${name} cannot be read, since the parser has no layout for ${type}`,
      place: this.place(),
      hint: `A flat IDoc does not name its fields. List them under parse.idoc.layout, as in ${type}: [{ name: ${name}, start: 1, length: 3 }].`,
    });
  }
}

function scalarOf(tree: Tree | undefined): Scalar | undefined {
  return tree === null || tree instanceof Map || Array.isArray(tree) ? undefined : tree;
}

class FieldNode implements SourceNode {
  constructor(
    private readonly scalar: Scalar,
    private readonly within: Place,
    private readonly outer: SourceNode,
  ) {}

  child(): undefined {
    return undefined;
  }

  children(): readonly SourceNode[] {
    return NO_NODES;
  }

  at(position: number): readonly SourceNode[] {
    return position === 1 ? [this] : NO_NODES;
  }

  valueAt(position: number, inner: number): Scalar | undefined {
    return position === 1 && inner <= 1 ? this.scalar : undefined;
  }

  value(): Scalar {
    return this.scalar;
  }

  qualifier(): Scalar {
    return this.scalar;
  }

  json(): string {
    return writeJson(this.scalar);
  }

  parent(): SourceNode {
    return this.outer;
  }

  place(): Place {
    return { ...this.outer.place(), ...this.within };
  }
}
