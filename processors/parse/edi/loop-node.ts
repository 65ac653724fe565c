import type { Place } from '../../../schemas/fault.js';
import type { SourceNode } from '../../../schemas/record.js';
import { segmentsJson } from './json.js';
import type { Loop } from './loops.js';
import type { EdiRecord } from './record.js';
import { NO_NODES, SegmentNode } from './segment-node.js';
import { tagAt } from './tag.js';
import { TERMINATOR_TEXT } from './tape.js';

type Member = SegmentNode | LoopNode;

/** Beyond this, searching the members for each look-up would make a mapping's time quadratic. */
const MOST_SEARCHED = 64;

/** A message, or one round of a loop. */
export class LoopNode implements SourceNode {
  next: Member | undefined = undefined;
  // The members are a chain, which spares each round an array.
  private first: Member | undefined = undefined;
  private last: Member | undefined = undefined;
  private size = 0;
  private byName: Map<number, Member[]> | undefined = undefined;

  constructor(
    readonly name: number,
    readonly record: EdiRecord,
    readonly loop: Loop,
    readonly outer: LoopNode | undefined,
  ) {}

  members(): Member[] {
    const members: Member[] = [];
    for (let member = this.first; member !== undefined; member = member.next) members.push(member);
    return members;
  }

  add(member: Member): void {
    if (this.last === undefined) this.first = member;
    else this.last.next = member;
    this.last = member;
    this.size++;
  }

  child(name: string): SourceNode | undefined {
    const code = this.record.loops.codeOf(name);
    if (this.size > MOST_SEARCHED) return this.indexed(code)[0];
    for (let member = this.first; member !== undefined; member = member.next) if (member.name === code) return member;
    return undefined;
  }

  children(name: string): readonly SourceNode[] {
    const code = this.record.loops.codeOf(name);
    if (this.size > MOST_SEARCHED) return this.indexed(code);
    let found: Member[] | undefined;
    for (let member = this.first; member !== undefined; member = member.next) {
      if (member.name !== code) continue;
      if (found) found.push(member);
      else found = [member];
    }
    return found ?? NO_NODES;
  }

  at(): readonly SourceNode[] {
    return NO_NODES;
  }

  valueAt(): undefined {
    return undefined;
  }

  value(): undefined {
    return undefined;
  }

  qualifier(): string | undefined {
    return this.first?.qualifier();
  }

  /** All its segments, those of inner loops included. */
  json(): string {
    return segmentsJson(this.record.tape.slice(this.start, this.end));
  }

  parent(): SourceNode | undefined {
    return this.outer;
  }

  place(): Place {
    return this.first?.place() ?? {};
  }

  get start(): number {
    return this.first?.start ?? 0;
  }

  get end(): number {
    return this.last?.end ?? 0;
  }

  private indexed(code: number): readonly SourceNode[] {
    if (!this.byName) {
      this.byName = new Map();
      for (let member = this.first; member !== undefined; member = member.next) {
        const named = this.byName.get(member.name);
        if (named) named.push(member);
        else this.byName.set(member.name, [member]);
      }
    }
    return this.byName.get(code) ?? NO_NODES;
  }
}

export function buildTree(record: EdiRecord): LoopNode {
  const { tape, loops } = record;
  const root = new LoopNode(loops.message.name, record, loops.message, undefined);
  let open = root;
  for (let start = 0, number = 1; start < tape.length; number++) {
    const tag = tagAt(tape, start);
    open = homeOf(tag, open);
    open.add(new SegmentNode(tag, tape, start, number, open));
    start = tape.indexOf(TERMINATOR_TEXT, start) + 1;
  }
  return root;
}

/** The node that takes the next segment: a round that it starts, or the innermost open one that holds it. */
function homeOf(tag: number, innermost: LoopNode): LoopNode {
  for (let open = innermost; ; open = open.outer) {
    for (const loop of open.loop.loops) {
      if (loop.starts !== tag) continue;
      const round = new LoopNode(loop.name, open.record, loop, open);
      open.add(round);
      return round;
    }
    if (!open.outer) return open;
    for (const held of open.loop.holds) if (held === tag) return open;
  }
}
