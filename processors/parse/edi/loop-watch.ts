import type { Dialect } from './dialect.js';
import type { LoopOptions } from './options.js';
import { tagCode } from './tag.js';

/** A loop at the top of the message. A tag that no open loop knows always ends one of these. */
interface Outermost {
  readonly name: string;
  /** Every tag that it, or a loop inside it, takes after its first. */
  readonly members: ReadonlyMap<number, string>;
  readonly isLineItem: boolean;
}

/** The innermost open loop, with the tags that keep its outermost loop open. */
interface State {
  readonly outermost: Outermost;
  readonly next: Map<number, State>;
}

/** A segment that belongs to a loop, but came after another one had ended that loop. */
export interface Stranding {
  readonly loop: string;
  readonly segment: number;
  readonly tag: string;
  /** The number of the segment that ended the loop. */
  readonly endedAt: number;
}

interface Interruption {
  readonly outermost: Outermost;
  readonly endedAt: number;
  stranding: Stranding | undefined;
}

/** A profile's loops as a state machine, so that following them costs one look-up for a segment. */
export class LoopStates {
  readonly starts = new Map<number, State>();
  readonly boundaries: ReadonlySet<number>;

  constructor(loops: Record<string, LoopOptions>, { lineItems, sections, message }: Dialect) {
    this.boundaries = new Set([...lineItems, ...sections, message.trailer].map(tagCode));
    for (const [name, loop] of Object.entries(loops)) {
      const members = new Map(membersOf(loop).map((tag) => [tagCode(tag), tag]));
      const state = { outermost: { name, members, isLineItem: lineItems.includes(loop.starts) }, next: new Map() };
      this.starts.set(tagCode(loop.starts), state);
      link(state, loop, new Map([[tagCode(loop.starts), state]]));
    }
  }
}

function membersOf({ holds = [], loops = {} }: LoopOptions): string[] {
  return [...holds, ...Object.values(loops).flatMap((inner) => [inner.starts, ...membersOf(inner)])];
}

function link(state: State, { holds = [], loops = {} }: LoopOptions, outer: ReadonlyMap<number, State>): void {
  const inner = Object.values(loops).map((loop) => [loop, { ...state, next: new Map() }] as const);
  for (const [tag, target] of outer) state.next.set(tag, target);
  for (const tag of holds) state.next.set(tagCode(tag), state);
  for (const [loop, target] of inner) state.next.set(tagCode(loop.starts), target);
  for (const [loop, target] of inner) link(target, loop, state.next);
}

/**
 * Follows one message's loops to find a tag that is missing from `holds`. A segment outside its loop is no proof by
 * itself, as headers and summaries use the same tags. It is one if the loop then starts again in the same section, or
 * if the loop is that of the line items and the section was not yet over.
 */
export class LoopWatch {
  found: Stranding | undefined;
  private state: State | undefined;
  private interruptions: Interruption[] = [];

  constructor(private readonly states: LoopStates) {}

  see(tag: number, segment: number): void {
    const next = this.state?.next.get(tag);
    if (next) this.state = next;
    else this.seeAtTop(tag, segment);
  }

  private seeAtTop(tag: number, segment: number): void {
    const isBoundary = this.states.boundaries.has(tag);
    if (this.state && !isBoundary) {
      this.interruptions.push({ outermost: this.state.outermost, endedAt: segment, stranding: undefined });
    }
    this.state = this.states.starts.get(tag);
    if (this.interruptions.length === 0) return;

    const started = this.state?.outermost;
    for (const interruption of this.interruptions) {
      const { outermost, endedAt, stranding } = interruption;
      if (outermost === started || (isBoundary && outermost.isLineItem)) this.found ??= stranding;
      const member = started || stranding ? undefined : outermost.members.get(tag);
      if (member) interruption.stranding = { loop: outermost.name, segment, tag: member, endedAt };
    }
    if (isBoundary) this.interruptions = [];
    else if (started) this.interruptions = this.interruptions.filter(({ outermost }) => outermost !== started);
  }
}
