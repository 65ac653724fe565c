import { bytesOf } from '../../schemas/content.js';
import { Rejection } from '../../schemas/fault.js';
import type { Renderer } from '../../schemas/processor.js';
import type { Lane } from '../graph.js';
import { bundledRecords } from '../records/bundle.js';
import { HEADER } from '../records/headers.js';
import { splitId } from '../records/ids.js';
import type { Results, Stage, Steps, Work } from '../runtime/stage.js';

export function renderStage(lane: Lane): Stage {
  return {
    name: 'render',
    lane,
    process(work, results) {
      const renderer = results.profileOf(work)?.renderer;
      if (!renderer) return undefined;
      if (Number(work.headers[HEADER.records]) > 1) return renderBundle(lane, renderer, work, results);

      const output = renderer.one(bytesOf(work.content).toString());
      if (output instanceof Rejection) results.reject(work, output.within({ record: splitId(work.id).position ?? 1 }));
      else results.emit(lane.rendered, work.key, output, work.headers);
      return undefined;
    },
  };
}

function* renderBundle(lane: Lane, renderer: Renderer, work: Work, results: Results): Steps {
  const output = results.spool();
  for (const piece of renderer.many(bundledRecords(work.content))) {
    if (piece instanceof Rejection) {
      results.reject(work, piece);
      return;
    }
    output.write(piece);
    yield;
  }
  results.emit(lane.rendered, work.key, output.content(), work.headers);
}
