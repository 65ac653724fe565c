import type { Place } from '../../../schemas/fault.js';
import type { SourceNode } from '../../../schemas/record.js';
import { segmentsJson } from './json.js';
import type { LoopNode } from './loop-node.js';
import { COMPONENT, ELEMENT, endOf, REPEAT, skip, type Tape, TERMINATOR, TERMINATOR_TEXT, textAt } from './tape.js';

export const NO_NODES: readonly SourceNode[] = [];

/** An offset on the tape. Its elements are looked for when they are wanted, as a segment is short. */
export class SegmentNode implements SourceNode {
  /** The member of the same loop that follows it. */
  next: SegmentNode | LoopNode | undefined = undefined;

  constructor(
    readonly name: number,
    private readonly tape: Tape,
    readonly start: number,
    private readonly number: number,
    private readonly outer: LoopNode,
  ) {}

  child(): undefined {
    return undefined;
  }

  children(): readonly SourceNode[] {
    return NO_NODES;
  }

  at(position: number): readonly SourceNode[] {
    const { tape } = this;
    const repeats: SourceNode[] = [];
    for (let at = this.elementStart(position); at >= 0; at = skip(tape, at, REPEAT, 1)) {
      if (!isBlank(tape, at)) repeats.push(new ValueNode(tape, at, REPEAT, position, this));
    }
    return repeats;
  }

  valueAt(position: number, inner: number): string | undefined {
    const { tape } = this;
    for (let at = this.elementStart(position); at >= 0; at = skip(tape, at, REPEAT, 1)) {
      const start = inner > 1 ? skip(tape, at, COMPONENT, inner - 1) : at;
      const text = start < 0 ? undefined : textAt(tape, start);
      if (text !== undefined || (inner === 0 && !isBlank(tape, at))) return text;
    }
    return undefined;
  }

  value(): undefined {
    return undefined;
  }

  qualifier(): string | undefined {
    const start = this.elementStart(1);
    return start < 0 ? undefined : textAt(this.tape, start);
  }

  json(): string {
    return segmentsJson(this.tape.slice(this.start, this.end)).slice(1, -1);
  }

  parent(): SourceNode {
    return this.outer;
  }

  place(): Place {
    const { origin } = this.outer.record;
    const place = { segment: this.number, tag: textAt(this.tape, this.start) ?? '' };
    return origin ? { line: origin.lineOf(this.number), record: origin.record, ...place } : place;
  }

  get end(): number {
    return endOf(this.tape, this.start, TERMINATOR) + 1;
  }

  private elementStart(position: number): number {
    const tagLength = (this.name & 0xff) === 0 ? 2 : 3;
    return position < 1 ? -1 : skip(this.tape, this.start + tagLength, ELEMENT, position);
  }
}

function isBlank(tape: Tape, repeatStart: number): boolean {
  let at = repeatStart;
  while (tape.charCodeAt(at) === COMPONENT) at++;
  return tape.charCodeAt(at) > COMPONENT;
}

/** One repeat of an element, or one component. Its rank is that of the delimiter that ends it. */
class ValueNode implements SourceNode {
  constructor(
    private readonly tape: Tape,
    private readonly start: number,
    private readonly rank: typeof REPEAT | typeof COMPONENT,
    private readonly position: number,
    private readonly outer: SourceNode,
  ) {}

  child(): undefined {
    return undefined;
  }

  children(): readonly SourceNode[] {
    return NO_NODES;
  }

  at(position: number): readonly SourceNode[] {
    if (this.rank === COMPONENT) return position === 1 ? [this] : NO_NODES;
    const start = position < 1 ? -1 : skip(this.tape, this.start, COMPONENT, position - 1);
    if (start < 0 || this.tape.charCodeAt(start) >= COMPONENT) return NO_NODES;
    return [new ValueNode(this.tape, start, COMPONENT, position, this)];
  }

  valueAt(position: number, inner: number): string | undefined {
    return inner > 1 ? undefined : (this.at(position)[0] as ValueNode | undefined)?.value();
  }

  value(): string | undefined {
    return textAt(this.tape, this.start);
  }

  qualifier(): string | undefined {
    return this.value();
  }

  json(): string {
    const alone = this.tape.slice(this.start, endOf(this.tape, this.start, this.rank)) + TERMINATOR_TEXT;
    return segmentsJson(alone).slice(2, -2);
  }

  parent(): SourceNode {
    return this.outer;
  }

  place(): Place {
    const place = this.outer.place();
    return { ...place, element: place.element ? `${place.element}.${this.position}` : String(this.position) };
  }
}
