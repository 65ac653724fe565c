import { eachRecord } from '../../processors/convert.js';
import { createDetectingParser } from '../../processors/parse/detecting-parser.js';
import type { ReportFlags } from './diagnostics.js';
import { withInput } from './input.js';
import { printSteps } from './print-steps.js';

/** `creel parse`. It gives the exit status. */
export function parse(file: string, flags: ReportFlags): Promise<number> {
  return withInput(file, ({ name, content }) => {
    const steps = eachRecord(createDetectingParser(), { content, fileName: name }, {}, (record) => record.json());
    return printSteps(steps, flags, '\n');
  });
}
