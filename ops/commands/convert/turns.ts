import type { Step } from '../../../processors/convert.js';
import type { Chunk } from '../../../schemas/content.js';

const NEXT_TURN = 0;
const HELD_KB = 1;
const NEXT_PRINTED = 2;

/** How far the threads may work ahead of what is printed. */
const MOST_HELD_KB = 16_000;
const BYTES_PER_FAULT = 500;

/**
 * Shares a document's steps out among threads. Each thread meets all the steps that hold records, in the same order,
 * and numbers them from 0. Whichever comes to one first takes it, so a thread that is late or busy delays no other.
 */
export class Turns {
  private readonly cells: Int32Array;

  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT)) {
    this.cells = new Int32Array(memory);
  }

  /** False if another thread has taken it. */
  take(turn: number): boolean {
    return Atomics.compareExchange(this.cells, NEXT_TURN, turn, turn + 1) === turn;
  }

  get isFull(): boolean {
    return Atomics.load(this.cells, HELD_KB) > MOST_HELD_KB;
  }

  /** Blocks the thread before a turn, unless that is the one for which the printing waits. */
  waitForRoom(turn: number): void {
    for (let next; (next = Atomics.load(this.cells, NEXT_PRINTED)) < turn && this.isFull;) {
      Atomics.wait(this.cells, NEXT_PRINTED, next);
    }
  }

  /** Counts a step as waiting to be printed, and gives the weight to release it by. */
  hold({ results, faults, warnings }: Step<Chunk>): number {
    const output = results.reduce((sum, result) => sum + result.length, 0);
    const weight = 1 + Math.floor((output + BYTES_PER_FAULT * (faults.length + warnings.length)) / 1000);
    Atomics.add(this.cells, HELD_KB, weight);
    return weight;
  }

  /** Counts the next turn as printed. */
  release(weight: number): void {
    Atomics.sub(this.cells, HELD_KB, weight);
    Atomics.add(this.cells, NEXT_PRINTED, 1);
    Atomics.notify(this.cells, NEXT_PRINTED);
  }
}
