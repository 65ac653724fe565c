import type { Spool } from '../../connectors/file/spool.js';
import { linesOf } from '../../schemas/content-views.js';
import type { Chunk, Content } from '../../schemas/content.js';

/**
 * Records that make one output travel as one value, so that no stage holds state between topic records.
 * One record is written as it is. Several are a JSON array with a record on each line, which can be streamed.
 */
export class BundleWriter {
  count = 0;
  private first: Chunk | undefined;

  constructor(private readonly spool: Spool) {}

  add(json: Chunk): void {
    if (++this.count === 1) {
      this.first = json;
      return;
    }
    if (this.first !== undefined) {
      this.spool.write('[\n');
      this.spool.write(this.first);
      this.first = undefined;
    }
    this.spool.write(',\n');
    this.spool.write(json);
  }

  finish(): Content {
    this.spool.write(this.first ?? '\n]');
    return this.spool.content();
  }
}

/** The records of a bundle of two or more. */
export function* bundledRecords(bundle: Content): Generator<string, undefined> {
  const lines = linesOf(bundle);
  lines.next();
  for (const line of lines) yield line.endsWith(',') ? line.slice(0, -1) : line;
}
