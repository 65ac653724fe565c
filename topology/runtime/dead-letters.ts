import { StoredContent } from '../../connectors/sql/payload-store.js';
import type { Content } from '../../schemas/content.js';
import { type Fault, type Rejection, placed } from '../../schemas/fault.js';
import type { Selection } from '../../schemas/selection.js';
import type { Lane, StageName } from '../graph.js';
import { HEADER, RECORD_VERSION, definedHeaders } from '../records/headers.js';
import { recordId, splitId } from '../records/ids.js';
import { addReply } from '../records/replies.js';
import { traceparentFor } from '../records/trace-context.js';
import type { Context } from './context.js';
import { type Original, Originals } from './originals.js';
import { Outbox } from './outbox.js';
import type { Work } from './stage.js';

export interface Failure {
  readonly stage: StageName;
  readonly work: Work;
  readonly rejection: Rejection;
  readonly only: Selection | undefined;
}

const MOST_FAULTS = 20;
const LONGEST_TEXT = 1_000;
const LONGEST_FAULTS = 16_000;
/** Each failed record gets a letter of its own. Past this size, they share one stored copy of their document. */
const LARGEST_COPIED_ORIGINAL = 64_000;

/** Puts what failed on the dead topic, with the bytes that the partner sent. */
export class DeadLetters {
  private readonly originals: Originals;
  private shared: { documentId: string; reference: string } | undefined;

  constructor(
    private readonly lane: Lane,
    private readonly context: Context,
  ) {
    this.originals = new Originals(context.broker, lane.inspected);
  }

  async publish(failures: readonly Failure[]): Promise<void> {
    const letters = new Outbox(this.context);
    const replies = new Outbox(this.context);
    for (const failure of failures) {
      const faults = await this.addLetter(letters, failure);
      if (letters.isFull) await letters.flush();
      if (this.lane.live) addReply(replies, this.context.graph.replies, failure.work.id, { kind: 'rejected', faults });
    }
    await letters.flush();
    await replies.flush();
  }

  private async addLetter(letters: Outbox, { stage, work, rejection, only }: Failure): Promise<Fault[]> {
    const { documentId, holderId, part, position = only?.first } = splitId(work.id);
    const found = await this.originals.of(work);
    const original: Original = found ?? work;
    const isBundle = work.headers[HEADER.records] !== undefined;
    const records = only?.toString() ?? (isBundle ? undefined : position?.toString());
    const id = position === undefined ? holderId : recordId(holderId, position);
    const [file, profile] = [original.headers[HEADER.file], work.headers[HEADER.profile]];
    const faults = bounded(
      rejection.faults
        .slice(0, MOST_FAULTS)
        .map((fault) => placed(fault, { file: work.headers[HEADER.file], profile })),
    );

    const shared = found && (records ?? part) !== undefined ? await this.share(documentId, found.content) : undefined;
    const headers = definedHeaders({
      [HEADER.version]: RECORD_VERSION,
      [HEADER.id]: id,
      [HEADER.profile]: profile?.slice(0, LONGEST_TEXT),
      [HEADER.trace]: traceparentFor(work.headers[HEADER.trace]),
      [HEADER.file]: file,
      [HEADER.part]: part,
      [HEADER.only]: records ?? original.headers[HEADER.only],
      [HEADER.payload]: shared ?? original.headers[HEADER.payload],
      [HEADER.stage]: stage,
      [HEADER.time]: new Date().toISOString(),
      [HEADER.bytes]: found ? 'original' : 'intermediate',
      [HEADER.faults]: JSON.stringify(faults),
    });
    letters.add(this.context.graph.dead, original.key, shared === undefined ? original.content : '', headers);
    this.context.log.warn({ id, profile, file, stage, code: faults[0]?.code }, 'dead letter');
    return faults;
  }

  private async share(documentId: string, content: Content): Promise<string | undefined> {
    if (content.size <= LARGEST_COPIED_ORIGINAL || content instanceof StoredContent) return undefined;
    if (this.shared?.documentId !== documentId) {
      this.shared = { documentId, reference: await this.context.payloads.store(content) };
    }
    return this.shared.reference;
  }
}

/** Faults quote documents, and must fit in a header whatever those hold. */
function bounded(faults: readonly Fault[]): Fault[] {
  const shorten = (_key: string, value: unknown): unknown =>
    typeof value === 'string' && value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value;
  const short = JSON.parse(JSON.stringify(faults, shorten)) as Fault[];
  while (short.length > 1 && JSON.stringify(short).length > LONGEST_FAULTS) short.pop();
  return short;
}
