import { type Fault, FaultError } from '../../../schemas/fault.js';
import { RecordRejection } from '../../../schemas/processor.js';
import type { EdiRecord } from './record.js';

export type Result = EdiRecord | RecordRejection;

const MOST_ENVELOPE_WARNINGS = 20;

/**
 * Collects a scan's records. A warning about an envelope rides on one record: that about a header on the next, that
 * about a trailer on the last. So the last record is held back until another follows.
 */
export class Results {
  /** How many records have been started. */
  count = 0;
  private ready: Result[] = [];
  private last: Result | undefined;
  private waiting: Fault[] = [];

  constructor(private readonly strict: boolean) {}

  add(result: Result): void {
    if (this.last) this.ready.push(this.last);
    this.last = result;
    if (this.waiting.length > 0) for (const fault of this.waiting.splice(0)) this.warnLast(fault);
  }

  warnNext(fault: Fault): void {
    if (this.strict) throw new FaultError(fault);
    if (this.waiting.length < MOST_ENVELOPE_WARNINGS) this.waiting.push(fault);
  }

  warnLast(fault: Fault): void {
    const { last } = this;
    if (this.strict || !last) this.warnNext(fault);
    else if (last instanceof RecordRejection) {
      if (last.faults.length < MOST_ENVELOPE_WARNINGS)
        this.last = new RecordRejection([...last.faults, fault], last.envelope);
    } else if (last.warnings.length < MOST_ENVELOPE_WARNINGS) last.warnings.push(fault);
  }

  take(): Result[] {
    const { ready } = this;
    this.ready = [];
    return ready;
  }

  takeAll(): Result[] {
    if (this.waiting.length > 0) for (const fault of this.waiting.splice(0)) this.warnLast(fault);
    if (this.last) this.ready.push(this.last);
    this.last = undefined;
    return this.take();
  }
}
