import { Worker } from 'node:worker_threads';
import type { Chunk } from '../../../schemas/content.js';
import type { Place } from '../../../schemas/fault.js';
import { packageFile } from '../package-files.js';
import type { ProfileSource } from '../profile-argument.js';
import type { Piece } from './share.js';

/** What a thread is started with. */
export interface Job {
  readonly source: ProfileSource;
  /** The open document, which all threads of a process can read. */
  readonly descriptor: number;
  readonly size: number;
  readonly place: Place;
  /** That of the turns. */
  readonly memory: SharedArrayBuffer;
}

export type Report = Piece | 'done';

/** The old generation is not capped, so that a thread can take any record that the main one can. */
const resourceLimits = { maxYoungGenerationSizeMb: 12 };

/** The threads beside the main one, and the pieces that wait to be printed. */
export class Crew {
  private readonly pieces = new Map<number, Piece>();
  private readonly threads: Worker[] = [];
  private working = 0;
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  start(job: Job, count: number): void {
    while (this.threads.length < count) this.threads.push(this.startThread(job));
  }

  add(piece: Piece): void {
    this.pieces.set(piece.turn, piece);
  }

  has(turn: number): boolean {
    return this.pieces.has(turn);
  }

  /** Waits for a turn that has been taken. It throws if any thread has failed. */
  async collect(turn: number): Promise<Piece> {
    for (;;) {
      if (this.failure) throw this.failure;
      const piece = this.pieces.get(turn);
      this.pieces.delete(turn);
      if (piece) return piece;
      if (this.working === 0) throw new Error('the worker threads ended with records left to convert');
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.terminate()));
  }

  private startThread(job: Job): Worker {
    const thread = new Worker(packageFile('dist/ops/commands/convert/thread.js'), { workerData: job, resourceLimits });
    let isDone = false;
    this.working++;
    thread.on('message', (report: Report) => {
      if (report === 'done') {
        isDone = true;
        this.working--;
      } else this.add({ ...report, step: { ...report.step, results: report.step.results.map(revived) } });
      this.wake?.();
    });
    thread.on('error', (error: unknown) => {
      this.fail(error instanceof Error ? error.message : String(error), error);
    });
    thread.on('exit', (status) => {
      if (!isDone) this.fail(`it ended with status ${status}`);
    });
    return thread;
  }

  private fail(reason: string, cause?: unknown): void {
    this.failure ??= new Error(`a worker thread failed, so the output is not complete: ${reason}`, { cause });
    this.wake?.();
  }
}

/** A Buffer arrives as a plain array of bytes. */
function revived(chunk: Chunk): Chunk {
  return typeof chunk === 'string' ? chunk : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
}
