import { MAX_RECORD_BYTES, type OutgoingRecord } from './broker.js';

/** No less than any broker's framing of a record, and of a header. */
const RECORD_FRAMING = 32;
const HEADER_FRAMING = 10;
const RUN_RECORDS = 5000;
const WRITE_BYTES = 2 << 20;
const SMALL_BYTES = 32 << 10;

/** Records of one partition that fit one Kafka record batch. */
export interface Run {
  readonly topic: string;
  readonly partition: number;
  readonly records: OutgoingRecord[];
  /** Encoded, the records take no more than this. */
  bytes: number;
}

interface Call {
  open: number;
  resolve(): void;
  reject(error: unknown): void;
}

interface Piece extends Run {
  readonly call: Call;
}

interface Line {
  readonly pieces: Piece[];
  busy: boolean;
}

/**
 * Group commit: what is published while writes are under way shares the next one. A partition is in one write at a
 * time, which keeps its order through retries. Partitions take turns, so a backlog does not hold up a quiet one,
 * and small runs get one write beyond `maxWrites`.
 */
export class PublishQueue {
  readonly #lines = new Map<string, Line>();
  readonly #writes = new Set<Promise<void>>();
  #closed = false;

  constructor(
    private readonly maxWrites: number,
    private readonly write: (runs: readonly Run[]) => Promise<void>,
  ) {}

  publish(records: readonly OutgoingRecord[]): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw new Error('the broker is closed');
      const call: Call = { open: 0, resolve, reject };
      for (const piece of cutIntoPieces(records, call)) {
        const key = `${piece.partition} ${piece.topic}`;
        const line = this.#lines.get(key);
        if (line) line.pieces.push(piece);
        else this.#lines.set(key, { pieces: [piece], busy: false });
        call.open++;
      }
      if (call.open === 0) resolve();
      else queueMicrotask(() => this.#startWrites());
    });
  }

  /** Waits for what was published, and takes no more. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#startWrites();
    while (this.#writes.size > 0) await Promise.all(this.#writes);
  }

  #startWrites(): void {
    while (this.#writes.size <= this.maxWrites) {
      const largest = this.#writes.size < this.maxWrites ? Infinity : SMALL_BYTES;
      const taken = new Map<string, Line>();
      let bytes = 0;
      const runs: Run[] = [];
      const calls: Call[] = [];
      for (const [key, line] of this.#lines) {
        if (line.busy || (line.pieces[0] as Piece).bytes > largest) continue;
        const run = takeRun(line.pieces, calls);
        line.busy = true;
        taken.set(key, line);
        runs.push(run);
        if ((bytes += run.bytes) >= WRITE_BYTES) break;
      }
      if (runs.length === 0) return;
      const write: Promise<void> = this.#complete(runs, calls, taken).then(() => {
        this.#writes.delete(write);
        this.#startWrites();
      });
      this.#writes.add(write);
    }
  }

  async #complete(runs: readonly Run[], calls: readonly Call[], lines: Map<string, Line>): Promise<void> {
    try {
      await this.write(runs);
      for (const call of calls) if (--call.open === 0) call.resolve();
    } catch (error) {
      for (const call of calls) call.reject(error);
      // What waits behind a failed run must not be written without it.
      for (const line of lines.values()) for (const piece of line.pieces.splice(0)) piece.call.reject(error);
    }
    for (const [key, line] of lines) {
      line.busy = false;
      this.#lines.delete(key);
      if (line.pieces.length > 0) this.#lines.set(key, line);
    }
  }
}

function cutIntoPieces(records: readonly OutgoingRecord[], call: Call): Piece[] {
  const pieces: Piece[] = [];
  const latest = new Map<string, Piece[]>();
  for (const record of records) {
    const { topic, partition } = record;
    const bytes = framedSize(record);
    let byPartition = latest.get(topic);
    if (!byPartition) latest.set(topic, (byPartition = []));
    let piece = byPartition[partition];
    if (!piece || !fits(piece, 1, bytes)) {
      pieces.push((piece = byPartition[partition] = { topic, partition, records: [], bytes: 0, call }));
    }
    piece.records.push(record);
    piece.bytes += bytes;
  }
  return pieces;
}

function takeRun(pieces: Piece[], calls: Call[]): Run {
  const run = pieces.shift() as Piece;
  calls.push(run.call);
  for (let next = pieces[0]; next && fits(run, next.records.length, next.bytes); next = pieces[0]) {
    pieces.shift();
    run.records.push(...next.records);
    run.bytes += next.bytes;
    calls.push(next.call);
  }
  return run;
}

function fits(run: Run, records: number, bytes: number): boolean {
  return run.records.length + records <= RUN_RECORDS && run.bytes + bytes <= MAX_RECORD_BYTES;
}

/** Refuses a record that is too large before anything is written, and so alike on every broker. */
function framedSize({ topic, key, value, headers }: OutgoingRecord): number {
  let bytes = value.length + (key?.length ?? 0);
  let framing = RECORD_FRAMING;
  for (const name in headers) {
    bytes += Buffer.byteLength(name) + Buffer.byteLength(headers[name] as string);
    framing += HEADER_FRAMING;
  }
  if (bytes > MAX_RECORD_BYTES) {
    throw new Error(`a record of ${bytes} bytes is too large for the topic ${topic}: the limit is ${MAX_RECORD_BYTES}`);
  }
  return bytes + framing;
}
