import type { Spool } from '../../connectors/file/spool.js';
import type { Content } from '../../schemas/content.js';
import type { Fault, Rejection } from '../../schemas/fault.js';
import type { Profile } from '../../schemas/profile.js';
import type { Selection } from '../../schemas/selection.js';
import type { Batch, Headers, StoredRecord } from '../brokers/broker.js';
import type { Lane, StageName } from '../graph.js';

/** A topic record as a stage gets it: whatever travelled by reference is at hand. */
export interface Work {
  readonly id: string;
  readonly batch: Batch;
  /** In the batch's partition. Undefined if the work was handed over in memory. */
  readonly offset: number | undefined;
  readonly key: Buffer | null;
  /** Without `creel-payload`, so that they can be passed on with another value. */
  readonly headers: Headers;
  readonly content: Content;
  /** The document that it was made from, if that is in this process. */
  readonly original: Work | undefined;
}

/** Where a stage puts its results. Nothing here waits: the runtime publishes between steps and commits afterwards. */
export interface Results {
  emit(topic: string, key: Buffer | null, content: Content, headers: Headers, slot?: number): void;
  /** Makes a dead letter of the work, or of `only` some of its records, and tells a waiting caller. */
  reject(work: Work, rejection: Rejection, only?: Selection): void;
  /** Logs what no topic shows. A feed would repeat it for every record, so each message is logged once. */
  warn(work: Work, warning: Fault): void;
  /** The work rightly gives no output. A waiting caller is told so. */
  skip(work: Work): void;
  /** The stage keeps the work's content until `finish`. */
  keep(work: Work): void;
  /** A spool that lasts until its content is published. */
  spool(): Spool;
  /** Undefined, and the work rejected, if the workspace has no such profile. */
  profileOf(work: Work): Profile | undefined;
}

/** The runtime waits for a promise that is yielded. */
export type Steps<Result = void> = Generator<Promise<unknown> | undefined, Result>;

/** `yield* waitFor(promise)` is a stage's `await`. */
export function* waitFor<Value>(promise: Promise<Value>): Steps<Value> {
  let value: Value | undefined;
  yield promise.then((settled) => (value = settled));
  return value as Value;
}

export interface Stage {
  readonly name: StageName;
  readonly lane: Lane;
  /** For a topic that another stage reads too: whether a record is this one's. */
  takes?(headers: Headers): boolean;
  /** For a topic that others write: Creel's headers for one of their records. */
  admit?(record: StoredRecord, batch: Batch): Headers;
  /** Long work returns its steps, between which the runtime publishes and lets other work run. */
  process(work: Work, results: Results): Steps | undefined;
  /** Called for each part of a batch, once its records are published. */
  finish?(results: Results): Promise<void>;
}
