import { type Chunk, type Content, bytesOf, slices, toBuffer } from '../../schemas/content.js';
import type { Parser } from '../../schemas/processor.js';
import type { ParsedRecord } from '../../schemas/record.js';

/** A stage's result that becomes bytes only if something asks for them. A fused neighbour takes it as it is. */
export class Unwritten implements Content {
  private bytes: Buffer | undefined;

  constructor(readonly result: Chunk | ParsedRecord) {}

  get size(): number {
    return this.written().length;
  }

  slice(start: number, end: number): Buffer {
    const bytes = this.written();
    return start === 0 && end >= bytes.length ? bytes : bytes.subarray(start, end);
  }

  chunks(): Iterable<Buffer> {
    return slices(this);
  }

  private written(): Buffer {
    return (this.bytes ??= toBuffer(isRecord(this.result) ? this.result.json() : this.result));
  }
}

function isRecord(result: Chunk | ParsedRecord): result is ParsedRecord {
  return typeof result !== 'string' && !Buffer.isBuffer(result);
}

export function textIn(content: Content): string {
  return content instanceof Unwritten && typeof content.result === 'string'
    ? content.result
    : bytesOf(content).toString();
}

export function recordIn(content: Content, parser: Parser): ParsedRecord {
  return content instanceof Unwritten && isRecord(content.result) ? content.result : parser.decode(textIn(content));
}
