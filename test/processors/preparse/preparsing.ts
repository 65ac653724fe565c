import { expect } from 'vitest';
import { createDetectingParser } from '../../../processors/parse/detecting-parser.js';
import { preparse } from '../../../processors/preparse/preparse.js';
import { bytesOf, type Chunk, MemoryContent, type Scratch, toBuffer } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import type { Preparser } from '../../../schemas/processor.js';

function scratch(): Scratch {
  const chunks: Buffer[] = [];
  const room = {
    size: 0,
    write(chunk: Chunk) {
      chunks.push(toBuffer(chunk));
      room.size += Buffer.byteLength(chunk);
    },
    content: () => new MemoryContent(Buffer.concat(chunks)),
  };
  return room;
}

/** Each part's name and text, or the rejection. */
export async function preparsed(preparsers: Preparser[], bytes: Buffer, fileName?: string, chunkBytes?: number) {
  const document = { content: new MemoryContent(bytes, chunkBytes), fileName };
  const parts = await preparse({ preparsers, parser: createDetectingParser() }, document, scratch);
  return parts instanceof Rejection
    ? parts
    : [...parts].map((part) => [part.fileName, bytesOf(part.content).toString()]);
}

export function soleFault(outcome: unknown) {
  expect(outcome).toBeInstanceOf(Rejection);
  return (outcome as Rejection).faults[0]!;
}
