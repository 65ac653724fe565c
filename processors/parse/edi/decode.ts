import type { Fault } from '../../../schemas/fault.js';
import type { Heading } from './dialect.js';
import type { Grammar } from './grammar.js';
import { SEGMENTS_KEY } from './json.js';
import { readSegments } from './read-segments.js';
import { EdiRecord } from './record.js';

type Members = Partial<Record<string, unknown>>;

/** The reverse of `EdiRecord.json`. */
export function decodeRecord(json: string, grammar: Grammar): EdiRecord {
  const record = decodeCompact(json, grammar) ?? decodeCompact(compacted(json), grammar);
  if (!record) throw new Error(`the text is not a record of ${grammar.dialect.name}`);
  return record;
}

/** Another writer may have spaced the JSON, or ordered its keys, in its own way. */
function compacted(json: string): string {
  const { segments, ...head } = { ...(JSON.parse(json) as Members) };
  return JSON.stringify({ ...head, segments });
}

function decodeCompact(json: string, { dialect, loops }: Grammar): EdiRecord | undefined {
  const split = json.indexOf(SEGMENTS_KEY);
  const tape = split < 0 ? undefined : readSegments(json.slice(split + SEGMENTS_KEY.length));
  if (tape === undefined) return undefined;
  const head = JSON.parse(`${json.slice(0, split)}}`) as Members;
  const { format, type, version, release, agency, sender, receiver, interchange, reference, group, warnings } = head;
  const heading = {
    type,
    version,
    release,
    agency,
    sender,
    receiver,
    interchange,
    reference,
    group,
    test: head.test === true || undefined,
  };
  const texts = [type, version, release, agency, sender, receiver, interchange, reference, group ?? ''];
  if (format !== dialect.format || !Array.isArray(warnings) || texts.some((text) => typeof text !== 'string')) {
    return undefined;
  }
  return new EdiRecord(dialect.format, heading as Heading, warnings as Fault[], tape, loops, undefined);
}
