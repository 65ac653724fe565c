import type { Answer, Exchange, Submission } from '../../schemas/connector.js';
import { bytesOf } from '../../schemas/content.js';
import type { Batch, StoredRecord } from '../brokers/broker.js';
import { HEADER } from '../records/headers.js';
import { readReply } from '../records/replies.js';
import type { Context } from './context.js';
import { headersOf } from './intake.js';
import { Outbox } from './outbox.js';

interface Caller {
  answer(answer: Answer): void;
  expire(): void;
}

/** This node's waiting callers. Every node sees every reply, and picks its own by the document's id. */
export class Callers implements Exchange {
  private readonly waiting = new Map<string, Caller>();

  constructor(private readonly context: Context) {}

  async call(document: Submission & { readonly profile: string }, timeoutMs: number): Promise<Answer> {
    this.context.turns.noteCaller();
    const outbox = new Outbox(this.context);
    outbox.add(this.context.graph.live.inspected, null, document.content, headersOf(document, this.context));
    let deadline: NodeJS.Timeout | undefined;
    try {
      // Before the deadline starts, since the request's bytes are let go once it is answered.
      await outbox.storePayloads();
      return await new Promise<Answer>((answer, fail) => {
        let accepted = false;
        const expire = (): void => answer({ kind: 'late', accepted });
        this.waiting.set(document.id, { answer, expire });
        deadline = setTimeout(expire, timeoutMs);
        outbox.flush().then(() => (accepted = true), fail);
      });
    } finally {
      clearTimeout(deadline);
      this.waiting.delete(document.id);
    }
  }

  async receive({ records }: Batch): Promise<void> {
    for (const record of records) {
      const caller = this.waiting.get(record.headers[HEADER.id] ?? '');
      const body = caller && (record.headers[HEADER.payload] === undefined ? record.value : await this.load(record));
      if (body) caller.answer(readReply(record.headers, body));
    }
  }

  /** For a node that stops: each caller gets its document's id rather than a cut connection. */
  expireAll(): void {
    for (const caller of this.waiting.values()) caller.expire();
  }

  private async load({ headers }: StoredRecord): Promise<Buffer | undefined> {
    const content = await this.context.payloads.load(headers[HEADER.payload] ?? '');
    try {
      return content && bytesOf(content);
    } finally {
      content?.close();
    }
  }
}
