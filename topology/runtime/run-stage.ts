import { setImmediate } from 'node:timers/promises';
import { MemoryContent } from '../../schemas/content.js';
import { INTERNAL_FAULT, Rejection } from '../../schemas/fault.js';
import type { Batch, StoredRecord } from '../brokers/broker.js';
import { HEADER, isReadableVersion } from '../records/headers.js';
import { isId, topicDocumentId } from '../records/ids.js';
import { boundedKey } from '../records/keys.js';
import { BatchResults } from './batch-results.js';
import type { Context } from './context.js';
import { hasReferences } from './references.js';
import type { Stage, Steps, Work } from './stage.js';

/** Longer than this, and callers and heartbeats would notice. */
const LONGEST_TURN_MS = 10;

/** Runs a stage over one batch. It resolves once all results are durable, and only then may the batch be committed. */
export async function runStage(stage: Stage, batch: Batch, context: Context): Promise<void> {
  const results = new BatchResults(stage, context);
  let turnEnds = performance.now() + LONGEST_TURN_MS;
  const mustPause = (): boolean => results.isFull || performance.now() > turnEnds;
  async function takePause(): Promise<void> {
    await (results.isFull ? results.flush() : setImmediate());
    turnEnds = performance.now() + LONGEST_TURN_MS;
  }

  try {
    for (const record of batch.records) {
      if (stage.takes?.(record.headers) === false) continue;
      let work: Work | undefined = workOf(stage, record, batch, results);
      if (work && hasReferences(work.headers)) work = await results.resolve(work);
      if (!work) continue;
      let steps: Steps | undefined;
      do {
        try {
          steps ??= stage.process(work, results);
          const step = steps?.next();
          if (step?.done) steps = undefined;
          else if (step?.value) await step.value;
        } catch (err) {
          if (isSystemError(err)) throw err;
          context.log.error({ err, id: work.id, stage: stage.name }, 'a document met an unexpected error');
          results.reject(work, Rejection.of(INTERNAL_FAULT, `the ${stage.name} stage failed: ${String(err)}`));
          steps = undefined;
        }
        if (!steps) results.workDone();
        if (mustPause()) await takePause();
      } while (steps);
    }
    await results.flush();
  } finally {
    results.close();
  }
}

function workOf(stage: Stage, record: StoredRecord, batch: Batch, results: BatchResults): Work | undefined {
  const { offset } = record;
  const key = record.key && boundedKey(record.key);
  const headers = stage.admit?.(record, batch) ?? record.headers;
  const content = new MemoryContent(record.value);
  const id = headers[HEADER.id];
  if (id === undefined || !isId(id)) {
    const stray = { id: topicDocumentId(batch, offset), batch, offset, key, headers: {}, content };
    const message = `a record on ${batch.topic} was not written by Creel`;
    results.reject(stray, Rejection.of('stray-record', message, {}, 'send documents to the inbound topic'));
    return undefined;
  }
  const work = { id, batch, offset, key, headers, content };
  if (isReadableVersion(record.headers)) return work;
  results.reject(work, Rejection.of('unknown-version', 'a later Creel wrote this record', {}, 'upgrade this node'));
  return undefined;
}

/** A full disk is no fault of the document: the batch fails, and is tried again. */
function isSystemError(error: unknown): boolean {
  return error instanceof Error && 'syscall' in error;
}
