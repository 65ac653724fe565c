import { MemoryContent } from '../../schemas/content.js';
import { INTERNAL_FAULT, Rejection } from '../../schemas/fault.js';
import type { Batch, StoredRecord } from '../brokers/broker.js';
import { HEADER, isFinal, isReadableVersion } from '../records/headers.js';
import { isId, topicDocumentId } from '../records/ids.js';
import { boundedKey } from '../records/keys.js';
import { BatchResults, type Task } from './batch-results.js';
import type { Context } from './context.js';
import type { Fusion } from './fusion.js';
import { hasReferences } from './references.js';
import type { Stage, Work } from './stage.js';

/**
 * Runs a stage, and those that are fused to it, over one batch. It resolves once all results are durable, and only then
 * may the batch be committed.
 */
export async function runStage(stage: Stage, batch: Batch, fusion: Fusion, context: Context): Promise<void> {
  const results = new BatchResults(stage, fusion, context);
  const { live } = stage.lane;
  let turnEnds = live ? context.turns.noteCaller() : await context.turns.next(live);
  // Depth first: what a step hands over is finished, in order, before the next step is taken.
  const tasks: Task[] = [];
  try {
    for (const record of batch.records) {
      if (!stage.admit && (isFinal(record.headers) || stage.takes?.(record.headers) === false)) continue;
      let work: Work | undefined = workOf(stage, record, batch, results);
      if (work && hasReferences(work.headers)) work = await results.resolve(work);
      if (work) tasks.push({ stage, work, steps: undefined });

      for (let task = tasks.pop(); task; task = tasks.pop()) {
        try {
          results.begin(task);
          task.steps ??= task.stage.process(task.work, results);
          const step = task.steps?.next();
          if (step && !step.done) {
            if (step.value) await step.value;
            tasks.push(task);
          }
        } catch (err) {
          if (isSystemError(err)) throw err;
          const { name } = task.stage;
          context.log.error({ err, id: task.work.id, stage: name }, 'a document met an unexpected error');
          results.reject(task.work, Rejection.of(INTERNAL_FAULT, `the ${name} stage failed: ${String(err)}`));
        }
        for (let next = results.handedOver.pop(); next; next = results.handedOver.pop()) tasks.push(next);
        if (tasks.length === 0) results.workDone();
        if (results.isFull || performance.now() > turnEnds) {
          if (results.isFull) await results.flush();
          turnEnds = await context.turns.next(live);
        }
      }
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
  const work = { id: id ?? '', batch, offset, key, headers, content, original: undefined };
  results.begin({ stage, work, steps: undefined });
  if (id === undefined || !isId(id)) {
    const stray = { ...work, id: topicDocumentId(batch, offset), headers: {} };
    const message = `a record on ${batch.topic} was not written by Creel`;
    results.reject(stray, Rejection.of('stray-record', message, {}, 'send documents to the inbound topic'));
    return undefined;
  }
  if (isReadableVersion(record.headers)) return work;
  results.reject(work, Rejection.of('unknown-version', 'a later Creel wrote this record', {}, 'upgrade this node'));
  return undefined;
}

/** A full disk is no fault of the document: the batch fails, and is tried again. */
function isSystemError(error: unknown): boolean {
  return error instanceof Error && 'syscall' in error;
}
