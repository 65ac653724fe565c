import { withSpools } from '../../connectors/file/spool.js';
import type { Step } from '../../processors/convert.js';
import type { Chunk } from '../../schemas/content.js';
import { Diagnostics, type ReportFlags } from './diagnostics.js';
import { joinChunks, print } from './output.js';

type Steps = AsyncIterable<Step<Chunk>>;

/** Prints results as they come, and gives the exit status. `ending` follows each result. */
export async function printSteps(steps: Steps, flags: ReportFlags, ending?: string): Promise<number> {
  const diagnostics = new Diagnostics(flags);
  for await (const step of steps) {
    diagnostics.report(step);
    const chunks = ending === undefined ? step.results : step.results.flatMap((result) => [result, ending]);
    if (!(await print(joinChunks(chunks)))) break;
  }
  return diagnostics.finish();
}

/** Prints the results only once the last step has come without a fault. Large ones wait on disk. */
export function printAllOrNothing(steps: Steps, flags: ReportFlags): Promise<number> {
  return withSpools(async (newSpool) => {
    const diagnostics = new Diagnostics(flags);
    const spool = newSpool();
    for await (const step of steps) {
      diagnostics.report(step);
      if (!diagnostics.failed) spool.write(joinChunks(step.results));
    }
    for (const chunk of diagnostics.failed ? [] : spool.content().chunks()) {
      if (!(await print(chunk))) break;
    }
    return diagnostics.finish();
  });
}
