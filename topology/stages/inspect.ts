import { Router } from '../../processors/inspect/router.js';
import type { Profile } from '../../schemas/profile.js';
import type { Batch, Headers, StoredRecord } from '../brokers/broker.js';
import type { Lane } from '../graph.js';
import { HEADER, routedTo } from '../records/headers.js';
import { derivedDocumentId, isDocumentId, topicDocumentId } from '../records/ids.js';
import { traceparentFor } from '../records/trace-context.js';
import type { Stage } from '../runtime/stage.js';

const LONGEST_FILE_NAME = 255;

/** Reads the inbound topic. A partition's documents stay together, since their keys may not be known yet. */
export function inspectStage(lane: Lane, profiles: readonly Profile[]): Stage {
  const router = new Router(profiles);
  return {
    name: 'inspect',
    lane,
    admit: (record, batch) => admit(record, batch, undefined),
    *process(work, results) {
      const { routes, rejected, rejectedOnly } = yield* router.route(work.content, work.headers[HEADER.file]);
      for (const { profile, only } of routes) {
        const headers = routedTo(profile, work.headers);
        if (only) headers[HEADER.only] = only.toString();
        results.emit(lane.inspected, work.key, work.content, headers, work.batch.partition);
      }
      if (rejected) results.reject(work, rejected, rejectedOnly);
    },
  };
}

/** Reads the topics that one profile names, where there is nothing to decide. */
export function topicSourceStage(lane: Lane, profile: Profile): Stage {
  return {
    name: 'inspect',
    lane,
    admit: (record, batch) => routedTo(profile, admit(record, batch, profile.name)),
    process(work, results) {
      results.emit(lane.inspected, work.key, work.content, work.headers, work.batch.partition);
      return undefined;
    },
  };
}

function admit(record: StoredRecord, batch: Batch, profile: string | undefined): Headers {
  const sent = record.headers;
  const fromCreel = sent[HEADER.version] !== undefined;
  const sentId = fromCreel ? sent[HEADER.id] : undefined;
  let id: string;
  if (sentId === undefined) id = topicDocumentId(batch, record.offset, profile);
  else if (profile === undefined && sent[HEADER.profile] === undefined && isDocumentId(sentId)) id = sentId;
  else id = derivedDocumentId(sentId, profile);

  const headers: Record<string, string> = {};
  headers[HEADER.id] = id;
  headers[HEADER.trace] = traceparentFor(sent[HEADER.trace]);
  const [file, payload] = [sent[HEADER.file], sent[HEADER.payload]];
  if (file !== undefined) headers[HEADER.file] = file.slice(0, LONGEST_FILE_NAME);
  if (fromCreel && payload !== undefined) headers[HEADER.payload] = payload.slice(0, LONGEST_FILE_NAME);
  return headers;
}
