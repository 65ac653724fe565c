import { describeFault, type Fault } from '../../schemas/fault.js';
import { BAD_DOCUMENT, DONE } from './exit-status.js';

export interface ReportFlags {
  readonly allFaults?: boolean;
}

const MOST_SHOWN = { fault: 100, warning: 20 };

type Severity = keyof typeof MOST_SHOWN;

/** Prints a document's faults and warnings on standard error: the first ones in full, and the rest as a count. */
export class Diagnostics {
  private readonly counts = { fault: 0, warning: 0 };

  constructor(private readonly flags: ReportFlags = {}) {}

  get failed(): boolean {
    return this.counts.fault > 0;
  }

  report({ faults, warnings }: { faults: readonly Fault[]; warnings: readonly Fault[] }): void {
    const text = this.describe('warning', warnings) + this.describe('fault', faults);
    if (text !== '') process.stderr.write(text);
  }

  /** Says how much was not shown, and gives the exit status. */
  finish(): number {
    for (const severity of ['warning', 'fault'] as const) {
      const hidden = this.counts[severity] - this.limit(severity);
      if (hidden > 0)
        process.stderr.write(`… and ${hidden} more ${severity}${hidden > 1 ? 's' : ''}; --all-faults lists them\n`);
    }
    return this.failed ? BAD_DOCUMENT : DONE;
  }

  private limit(severity: Severity): number {
    return this.flags.allFaults ? Infinity : MOST_SHOWN[severity];
  }

  private describe(severity: Severity, faults: readonly Fault[]): string {
    const shown = faults.slice(0, Math.max(0, this.limit(severity) - this.counts[severity]));
    this.counts[severity] += faults.length;
    return shown.map((fault) => `${severity === 'warning' ? 'warning: ' : ''}${describeFault(fault)}\n`).join('');
  }
}
