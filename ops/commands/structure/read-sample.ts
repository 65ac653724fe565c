import { createDetectingParser } from '../../../processors/parse/detecting-parser.js';
import { inferStructure } from '../../../processors/structure/infer.js';
import { placed, Rejection } from '../../../schemas/fault.js';
import type { Format, ParsedRecord } from '../../../schemas/record.js';
import type { Structure } from '../../../schemas/structure.js';
import type { Diagnostics } from '../diagnostics.js';
import type { Input } from '../input.js';

export interface Sample {
  readonly structure: Structure;
  readonly format: Format;
  /** The first record. */
  readonly sample: ParsedRecord;
}

/** Infers a structure from all of a document's records, one at a time. Its faults go to `diagnostics`. */
export async function readSample(
  { name: file, content }: Input,
  diagnostics: Diagnostics,
): Promise<Sample | undefined> {
  const steps = await createDetectingParser().read(content);
  let sample: ParsedRecord | undefined;
  let position = 0;
  function* records(): Generator<ParsedRecord> {
    for (const step of steps) {
      if (step instanceof Rejection) {
        diagnostics.report({ faults: step.within({ file }).faults, warnings: [] });
        return;
      }
      for (const record of step) {
        const place = { file, record: ++position };
        if (record instanceof Rejection) diagnostics.report({ faults: record.within(place).faults, warnings: [] });
        else {
          diagnostics.report({ faults: [], warnings: record.warnings.map((warning) => placed(warning, place)) });
          sample ??= record;
          yield record;
        }
      }
    }
  }
  const structure = inferStructure(records());
  if (sample) return { structure, format: sample.format, sample };
  const empty = { code: 'no-records', message: 'the document holds no record to learn from', place: { file } };
  if (!diagnostics.failed) diagnostics.report({ faults: [empty], warnings: [] });
  return undefined;
}
