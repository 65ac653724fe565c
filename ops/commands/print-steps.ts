import type { Step } from '../../processors/convert.js';
import type { Chunk } from '../../schemas/content.js';
import { Diagnostics, type ReportFlags } from './diagnostics.js';
import { joinChunks, print } from './output.js';

/** Prints results as they come, and gives the exit status. `ending` follows each result. */
export async function printSteps(steps: Iterable<Step<Chunk>>, flags: ReportFlags, ending?: string): Promise<number> {
  const diagnostics = new Diagnostics(flags);
  for (const step of steps) {
    diagnostics.report(step);
    const chunks = ending === undefined ? step.results : step.results.flatMap((result) => [result, ending]);
    if (!(await print(joinChunks(chunks)))) break;
  }
  return diagnostics.finish();
}

/** Prints the results only once the last step has come without a fault. Large ones wait on disk. */
export async function printAllOrNothing(steps: Iterable<Step<Chunk>>, flags: ReportFlags): Promise<number> {
  const { Spool } = await import('../../connectors/file/spool.js');
  const diagnostics = new Diagnostics(flags);
  const spool = new Spool();
  try {
    for (const step of steps) {
      diagnostics.report(step);
      if (!diagnostics.failed) spool.write(joinChunks(step.results));
    }
    for (const chunk of diagnostics.failed ? [] : spool.content().chunks()) {
      if (!(await print(chunk))) break;
    }
  } finally {
    spool.close();
  }
  return diagnostics.finish();
}
