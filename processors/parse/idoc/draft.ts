import { type Fault, type Place, quote } from '../../../schemas/fault.js';
import { RecordRejection } from '../../../schemas/processor.js';
import { MOST_MESSAGE_BYTES } from '../edi/limits.js';
import { writeJson } from '../json/write-json.js';
import type { Report } from '../layout/fields.js';
import { IdocEnvelope } from './envelope.js';
import type { Layout } from './layout.js';
import { IdocRecord } from './record.js';
import { type Fields, namesOf, type Segment } from './segment.js';

export type Result = IdocRecord | RecordRejection;

export interface Rules {
  readonly layout: Layout | undefined;
  readonly strict: boolean;
  /** Whether this sender has another charset than the one that the document is read in. */
  readonly isMisread: (sender: string) => boolean;
}

const BEYOND_ASCII = /[\u0080-\uffff]/;
const MOST_FAULTS = 20;
/** What a segment or field weighs towards the limit, besides its text. */
const OVERHEAD = 63;

/** The IDoc that is being read, from either form. */
export class IdocDraft implements Report {
  private segments: Segment[] = [];
  private readonly errors: Fault[] = [];
  private readonly warnings: Fault[] = [];
  private size = 0;
  private count = 0;

  constructor(
    private readonly rules: Rules,
    private readonly record: number,
    private readonly line: number,
  ) {}

  /** Counts text towards the limit. False once that is passed, and nothing more should be kept. */
  hasRoomFor(size: number): boolean {
    const hadRoom = this.size <= MOST_MESSAGE_BYTES;
    this.size += size + OVERHEAD;
    if (this.size <= MOST_MESSAGE_BYTES) return true;
    if (hadRoom) {
      const message = `the IDoc is larger than the limit of ${MOST_MESSAGE_BYTES / 1e6} MB`;
      this.errors.push({ code: 'message-too-large', message, place: { line: this.line, record: this.record } });
      this.segments = this.segments.slice(0, 1);
    }
    return false;
  }

  /** Gives the segment's position. `column` is where the data of a flat file starts. */
  add(name: string, sent: Fields | string, parent: number, line: number, column?: number): number {
    const { layout } = this.rules;
    const type = layout && this.count > 0 ? namesOf(name).find((each) => layout.has(each)) : undefined;
    const fields = type === undefined ? undefined : layout?.get(type);
    const data = fields?.read(sent, { ...this.nextPlace(line, name), ...(column && { column }) }, this) ?? sent;
    this.segments.push({ name, data, parent, line });
    return ++this.count;
  }

  nextPlace(line: number, tag?: string): Place {
    return { line, record: this.record, segment: this.count + 1, ...(tag && { tag }) };
  }

  error(fault: Fault): void {
    if (this.errors.length < MOST_FAULTS) this.errors.push(fault);
  }

  warn(fault: Fault): void {
    if (this.rules.strict) this.error(fault);
    else if (!this.warnings.some(({ code }) => code === fault.code)) this.warnings.push(fault);
  }

  finish(): Result {
    const { segments, errors, record } = this;
    const place = { line: this.line, record };
    const [first] = segments;
    if (!(first?.data instanceof Map) || !first.name.startsWith('EDI_DC')) {
      const message = 'the IDoc does not start with a control record';
      return new RecordRejection([{ code: 'missing-header', message, place }], undefined);
    }
    const envelope = new IdocEnvelope(first.data);
    if (this.rules.isMisread(envelope.sender) && segments.some(({ data }) => BEYOND_ASCII.test(writeJson(data)))) {
      const message = `the file was read in the charset of its first sender, but ${quote(envelope.sender)} has another`;
      this.warn({ code: 'charset-mismatch', message, place, hint: 'Keep these senders in separate files.' });
    }
    if (errors.length === 0 && segments.length === 1) {
      errors.push({ code: 'empty-message', message: 'the IDoc has no data record', place });
    }
    return errors.length > 0
      ? new RecordRejection(errors, envelope)
      : new IdocRecord(envelope, this.warnings, segments, record);
  }
}
