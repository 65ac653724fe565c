import { recordWork, type Step, workOn } from '../../../processors/convert.js';
import { type Chunk, toBuffer } from '../../../schemas/content.js';
import type { Place, Rejection } from '../../../schemas/fault.js';
import type { ParseStep, WantsStep } from '../../../schemas/processor.js';
import type { Profile } from '../../../schemas/profile.js';
import { joinChunks } from '../output.js';
import type { Turns } from './turns.js';

/** What a thread has made of one turn. */
export interface Piece {
  readonly turn: number;
  /** The position of its last record. */
  readonly through: number;
  readonly step: Step<Chunk>;
  readonly weight: number;
}

/** One thread's part in a conversion. */
export class Share {
  /** How many turns and records it has met, whoever took them. */
  turn = 0;
  records = 0;
  private asked = 0;
  /** The turns that it has taken, and not yet met. */
  private readonly inHand = new Set<number>();
  private readonly work: ReturnType<typeof recordWork>;

  constructor(
    private readonly profile: Profile,
    private readonly place: Place,
    private readonly turns: Turns,
  ) {
    this.work = recordWork(profile);
  }

  /** Takes a turn if it is free, and tells whether it is this thread's. */
  readonly wants: WantsStep = (turn) => {
    for (; this.asked <= turn; this.asked++) if (this.turns.take(this.asked)) this.inHand.add(this.asked);
    return this.inHand.has(turn);
  };

  /** Converts the next step that holds records, unless another thread has taken it. */
  meet(records: Exclude<ParseStep, Rejection>): Piece | undefined {
    const [turn, before] = [this.turn++, this.records];
    this.records += records.length;
    if (!this.wants(turn)) return undefined;
    this.inHand.delete(turn);
    const made = workOn(records, before, this.place, this.work);
    // As bytes, outputs wait outside the heap, and pass between threads without a copy.
    const step = this.profile.together ? made : { ...made, results: [toBuffer(joinChunks(made.results))] };
    return { turn, through: this.records, step, weight: this.turns.hold(step) };
  }
}
