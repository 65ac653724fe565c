import { Rejection } from '../../schemas/fault.js';
import type { Renderer } from '../../schemas/processor.js';
import type { Headers } from '../brokers/broker.js';
import type { Lane } from '../graph.js';
import { bundledRecords } from '../records/bundle.js';
import { HEADER, asFinal } from '../records/headers.js';
import { splitId } from '../records/ids.js';
import { Unwritten, textIn } from '../records/unwritten.js';
import type { Results, Stage, Steps, Work } from '../runtime/stage.js';

export function renderStage(lane: Lane): Stage {
  return {
    name: 'render',
    lane,
    process(work, results) {
      const profile = results.profileOf(work);
      if (!profile) return undefined;
      const { renderer, sinks } = profile;
      // An output with nowhere to go ends on the topic, also where stages are fused.
      const headers = lane.live || sinks.length > 0 ? work.headers : asFinal(work.headers);
      if (Number(headers[HEADER.records]) > 1) return renderBundle(lane, renderer, work, headers, results);

      const output = renderer.one(textIn(work.content));
      if (output instanceof Rejection) results.reject(work, output.within({ record: splitId(work.id).position ?? 1 }));
      else results.emit(lane.rendered, work.key, new Unwritten(output), headers);
      return undefined;
    },
  };
}

function* renderBundle(lane: Lane, renderer: Renderer, work: Work, headers: Headers, results: Results): Steps {
  const output = results.spool();
  for (const piece of renderer.many(bundledRecords(work.content))) {
    if (piece instanceof Rejection) {
      results.reject(work, piece);
      return;
    }
    output.write(piece);
    yield;
  }
  results.emit(lane.rendered, work.key, output.content(), headers);
}
