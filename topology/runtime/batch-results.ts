import { Spool } from '../../connectors/file/spool.js';
import type { Chunk, Content } from '../../schemas/content.js';
import { Rejection, quote } from '../../schemas/fault.js';
import type { Profile } from '../../schemas/profile.js';
import type { Selection } from '../../schemas/selection.js';
import type { Headers } from '../brokers/broker.js';
import { HEADER } from '../records/headers.js';
import { addReply } from '../records/replies.js';
import type { Context } from './context.js';
import { type Failure, DeadLetters } from './dead-letters.js';
import { Outbox } from './outbox.js';
import { resolveReferences } from './references.js';
import type { Results, Stage, Work } from './stage.js';

const MOST_FAILURES = 200;
const MOST_HELD_BYTES = 16 << 20;

interface Held {
  readonly size: number;
  close(): void;
}

/** What one stage has made of one batch so far, and the local copies that those results still need. */
export class BatchResults implements Results {
  private readonly outbox: Outbox;
  private readonly deadLetters: DeadLetters;
  private failures: Failure[] = [];
  private heldForWork: Held[] = [];
  private heldUntilFlush: Held[] = [];
  private heldBytes = 0;

  constructor(
    private readonly stage: Stage,
    private readonly context: Context,
  ) {
    this.outbox = new Outbox(context);
    this.deadLetters = new DeadLetters(stage, context);
  }

  get isFull(): boolean {
    return this.outbox.isFull || this.failures.length >= MOST_FAILURES || this.heldBytes >= MOST_HELD_BYTES;
  }

  emit(topic: string, key: Buffer | null, body: Chunk | Content, headers: Headers, slot?: number): void {
    this.outbox.add(topic, key, body, headers, slot);
  }

  reject(work: Work, rejection: Rejection, only?: Selection): void {
    this.failures.push({ work, rejection, only });
  }

  skip(work: Work): void {
    if (this.stage.lane.live) addReply(this.outbox, this.context.graph.replies, work.id, { kind: 'nothing' });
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
    await this.stage.finish?.(this);
    await this.outbox.flush();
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
  }
}
