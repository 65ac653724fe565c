import { Spool } from '../../connectors/file/spool.js';
import type { Content } from '../../schemas/content.js';
import { type Fault, Rejection, quote } from '../../schemas/fault.js';
import type { Profile } from '../../schemas/profile.js';
import type { Selection } from '../../schemas/selection.js';
import type { Headers } from '../brokers/broker.js';
import type { Lane } from '../graph.js';
import { HEADER, asFinal, isFinal } from '../records/headers.js';
import { addReply } from '../records/replies.js';
import type { Context } from './context.js';
import { type Failure, DeadLetters } from './dead-letters.js';
import type { Fusion } from './fusion.js';
import { Outbox } from './outbox.js';
import { resolveReferences } from './references.js';
import type { Results, Stage, Steps, Work } from './stage.js';

const MOST_FAILURES = 200;
const MOST_KEPT = 1_000;
const MOST_HELD_BYTES = 16 << 20;
const MOST_WARNINGS = 1_000;

const warned = new Set<string>();

interface Held {
  readonly size: number;
  close(): void;
}

export interface Task {
  readonly stage: Stage;
  readonly work: Work;
  steps: Steps | undefined;
}

/** What the stages have made of one batch so far, and the local copies that those results still need. */
export class BatchResults implements Results {
  /** What the current step gave to a fused stage, in order. */
  readonly handedOver: Task[] = [];
  private readonly lane: Lane;
  private readonly outbox: Outbox;
  private readonly deadLetters: DeadLetters;
  private readonly failures: Failure[] = [];
  private readonly unfinished = new Set<Stage>();
  private readonly heldForWork: Held[] = [];
  private readonly heldUntilFlush: Held[] = [];
  private heldBytes = 0;
  private keptCount = 0;
  private work: Work | undefined;

  constructor(
    private stage: Stage,
    private readonly fusion: Fusion,
    private readonly context: Context,
  ) {
    this.lane = stage.lane;
    this.outbox = new Outbox(context);
    this.deadLetters = new DeadLetters(stage.lane, context);
  }

  get isFull(): boolean {
    return (
      this.outbox.isFull ||
      this.failures.length >= MOST_FAILURES ||
      this.heldBytes >= MOST_HELD_BYTES ||
      this.keptCount >= MOST_KEPT
    );
  }

  /** Says whose results follow. */
  begin({ stage, work }: Task): void {
    this.stage = stage;
    this.work = work;
  }

  emit(topic: string, key: Buffer | null, content: Content, headers: Headers, slot?: number): void {
    const from = this.work;
    const stage = isFinal(headers) ? undefined : this.fusion.readerOf(topic, headers);
    if (!stage || !from) {
      this.outbox.add(topic, key, content, headers, slot);
      return;
    }
    if (this.fusion.taps.has(topic)) this.outbox.add(topic, key, content, asFinal(headers), slot);
    // What the inspect stage hands over is still the document itself.
    const isDocument = this.stage.name !== 'inspect' && from.headers[HEADER.origin] === undefined;
    const original = from.original ?? (isDocument ? from : undefined);
    const work = {
      id: headers[HEADER.id] ?? '',
      batch: from.batch,
      offset: undefined,
      key,
      headers,
      content,
      original,
    };
    this.handedOver.push({ stage, work, steps: undefined });
  }

  reject(work: Work, rejection: Rejection, only?: Selection): void {
    this.failures.push({ stage: this.stage.name, work, rejection, only });
  }

  warn({ id, headers }: Work, { code, message }: Fault): void {
    const profile = headers[HEADER.profile];
    const said = `${profile ?? ''} ${message}`;
    if (warned.has(said) || warned.size >= MOST_WARNINGS) return;
    warned.add(said);
    this.context.log.warn({ id, profile, code }, message);
  }

  keep({ content }: Work): void {
    this.unfinished.add(this.stage);
    this.keptCount++;
    this.heldBytes += content.size;
  }

  skip(work: Work): void {
    if (this.lane.live) addReply(this.outbox, this.context.graph.replies, work.id, { kind: 'nothing' });
  }

  spool(): Spool {
    const spool = new Spool();
    this.heldForWork.push(spool);
    return spool;
  }

  profileOf(work: Work): Profile | undefined {
    const name = work.headers[HEADER.profile] ?? '';
    const profile = this.context.profiles.get(name);
    if (!profile) {
      const hint = 'it was removed or renamed while the document was on its way';
      this.reject(work, Rejection.of('unknown-profile', `the workspace has no profile ${quote(name)}`, {}, hint));
    }
    return profile;
  }

  /** The work with what travelled by reference. Undefined, and the work rejected, if that is gone. */
  async resolve(work: Work): Promise<Work | undefined> {
    const resolved = await resolveReferences(work.headers, this.context.payloads);
    if (!resolved) {
      this.reject(
        work,
        Rejection.of('payload-missing', 'the database does not hold the payload that this record names'),
      );
      return undefined;
    }
    if (resolved.content) this.heldForWork.push(resolved.content);
    return { ...work, headers: resolved.headers, content: resolved.content ?? work.content };
  }

  workDone(): void {
    if (this.heldForWork.length === 0) return;
    for (const held of this.heldForWork.splice(0)) {
      this.heldUntilFlush.push(held);
      this.heldBytes += held.size;
    }
  }

  async flush(): Promise<void> {
    await this.outbox.flush();
    for (const stage of this.unfinished) await stage.finish?.(this);
    if (this.failures.length > 0) await this.deadLetters.publish(this.failures.splice(0));
    this.release();
  }

  close(): void {
    this.workDone();
    this.release();
  }

  private release(): void {
    for (const held of this.heldUntilFlush.splice(0)) held.close();
    this.heldBytes = 0;
    this.keptCount = 0;
  }
}
