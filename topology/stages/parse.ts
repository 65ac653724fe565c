import { NO_RECORDS } from '../../processors/convert.js';
import { type Fault, Rejection } from '../../schemas/fault.js';
import type { Profile } from '../../schemas/profile.js';
import type { ParsedRecord } from '../../schemas/record.js';
import { Selection } from '../../schemas/selection.js';
import type { Lane } from '../graph.js';
import { BundleWriter } from '../records/bundle.js';
import { HEADER, awaitsPreparse, withHeader } from '../records/headers.js';
import { recordId } from '../records/ids.js';
import { boundedKey } from '../records/keys.js';
import { partsOf } from '../records/parts.js';
import { Unwritten } from '../records/unwritten.js';
import { withOrigin } from '../runtime/originals.js';
import { type Results, type Stage, type Steps, type Work, waitFor } from '../runtime/stage.js';

const MOST_FAULTS = 20;

/** What becomes of the records of one document. */
interface Collector {
  record(record: ParsedRecord, key: Buffer | null, position: number): void;
  rejected(rejection: Rejection, position: number): void;
  end(): void;
}

export function parseStage(lane: Lane): Stage {
  return {
    name: 'parse',
    lane,
    takes: (headers) => !awaitsPreparse(headers),
    *process(work, results) {
      const profile = results.profileOf(work);
      if (!profile) return;
      const asOne = lane.live || profile.together || work.headers[HEADER.parts] !== undefined;
      const collector = (asOne ? together : apart)(lane.parsed, work, results);
      const rejection = yield* readParts(profile, work, collector);
      if (rejection) results.reject(work, rejection);
      else collector.end();
    },
  };
}

/** It returns why the whole document fails, if it does. */
function* readParts(profile: Profile, work: Work, collector: Collector): Steps<Rejection | undefined> {
  const only = work.headers[HEADER.only];
  const wanted = only === undefined ? undefined : Selection.parse(only)[Symbol.iterator]();
  let nextWanted = wanted?.next().value;
  let position = 0;
  for (const { content, notes, fileName: file } of partsOf(work.headers, work.content)) {
    const before = position;
    const reading = profile.parser.read(content, notes);
    for (const step of reading instanceof Promise ? yield* waitFor(reading) : reading) {
      if (step instanceof Rejection) return step.within({ file });
      for (const record of step) {
        position++;
        if (wanted && position !== nextWanted) continue;
        nextWanted = wanted?.next().value;
        const key = record instanceof Rejection ? record : keyOf(record, profile, work);
        if (key instanceof Rejection) collector.rejected(key.within({ file, record: position - before }), position);
        else collector.record(record as ParsedRecord, key, position);
      }
      yield;
    }
    if (position === before) return NO_RECORDS.within({ file });
  }
  if (nextWanted === undefined) return undefined;
  return Rejection.of('no-records', `the profile's parser finds no record ${nextWanted}`);
}

function keyOf(record: ParsedRecord, profile: Profile, work: Work): Buffer | null | Rejection {
  const chosen = profile.key?.(record);
  if (chosen instanceof Rejection) return chosen;
  if (chosen) return boundedKey(Buffer.from(chosen));
  const sender = record.envelope?.sender;
  return work.key ?? (sender ? boundedKey(Buffer.from(sender)) : null);
}

/** Each record travels by itself, and a bad one holds up no other. */
function apart(topic: string, work: Work, results: Results): Collector {
  const shared = withOrigin(work, HEADER.only, HEADER.notes);
  return {
    record(record, key, position) {
      results.emit(topic, key, new Unwritten(record), withHeader(shared, HEADER.id, recordId(work.id, position)));
    },
    rejected(rejection, position) {
      const only = new Selection();
      only.add(position);
      results.reject(work, rejection, only);
    },
    end: () => undefined,
  };
}

/** The records make one output, which would mislead if one were missing: so they go on, or fail, as one. */
function together(topic: string, work: Work, results: Results): Collector {
  const bundle = new BundleWriter(results.spool());
  const faults: Fault[] = [];
  let first: { key: Buffer | null; position: number } | undefined;
  return {
    record(record, key, position) {
      first ??= { key, position };
      if (faults.length === 0) bundle.add(record.json());
    },
    rejected(rejection) {
      if (faults.length < MOST_FAULTS) faults.push(...rejection.faults);
    },
    end() {
      const only = work.headers[HEADER.only];
      if (faults.length > 0 || !first) {
        results.reject(work, new Rejection(faults), only === undefined ? undefined : Selection.parse(only));
        return;
      }
      results.emit(topic, first.key, bundle.finish(), {
        ...withOrigin(work, HEADER.parts, HEADER.notes),
        // Another profile has the rest of a mixed document, and its output needs another id.
        [HEADER.id]: only === undefined ? work.id : recordId(work.id, first.position),
        [HEADER.records]: String(bundle.count),
      });
    },
  };
}
