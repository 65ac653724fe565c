import { ContentRange } from '../../schemas/content-views.js';
import type { Content, Scratch } from '../../schemas/content.js';
import type { Part } from '../../schemas/processor.js';
import type { Headers } from '../brokers/broker.js';
import { HEADER, definedHeaders } from './headers.js';

const LENGTH_DIGITS = 8;

type Label = Omit<Part, 'content'> & { readonly size: number };

/** The headers of a part that travels by itself. */
export function partHeaders({ fileName, notes }: Part): Headers {
  return definedHeaders({ [HEADER.file]: fileName, [HEADER.notes]: notes && JSON.stringify(notes) });
}

/** Adds to a value that holds all of a document's parts: the length of a JSON label, the label, then the bytes. */
export function* packPart(packed: Scratch, { content, ...rest }: Part): Generator<undefined, void> {
  const label = Buffer.from(JSON.stringify({ ...rest, size: content.size } satisfies Label));
  packed.write(String(label.length).padStart(LENGTH_DIGITS, '0'));
  packed.write(label);
  for (const chunk of content.chunks()) {
    packed.write(chunk);
    yield;
  }
}

/** What a record on `inspected` or `preparsed` holds. */
export function partsOf(headers: Headers, content: Content): Iterable<Part> {
  if (headers[HEADER.parts] !== undefined) return unpacked(content);
  const notes = headers[HEADER.notes];
  return [
    {
      content,
      fileName: headers[HEADER.file],
      notes: notes === undefined ? notes : (JSON.parse(notes) as Part['notes']),
    },
  ];
}

function* unpacked(packed: Content): Iterable<Part> {
  for (let at = 0; at < packed.size;) {
    const labelStart = at + LENGTH_DIGITS;
    const start = labelStart + Number(packed.slice(at, labelStart).toString());
    const { size, ...rest } = JSON.parse(packed.slice(labelStart, start).toString()) as Label;
    yield { ...rest, content: new ContentRange(packed, start, size) };
    at = start + size;
  }
}
