import { NO_RECORDS } from '../../processors/convert.js';
import { preparse } from '../../processors/preparse/preparse.js';
import { Rejection } from '../../schemas/fault.js';
import type { Part } from '../../schemas/processor.js';
import type { Lane } from '../graph.js';
import { HEADER, awaitsPreparse } from '../records/headers.js';
import { partId } from '../records/ids.js';
import { packPart, partHeaders } from '../records/parts.js';
import { withOrigin } from '../runtime/originals.js';
import { type Stage, waitFor } from '../runtime/stage.js';

/** Each part goes on as a document of its own, unless all must make one output. They keep their partition. */
export function preparseStage(lane: Lane): Stage {
  return {
    name: 'preparse',
    lane,
    takes: awaitsPreparse,
    *process(work, results) {
      const profile = results.profileOf(work);
      if (!profile) return;
      const document = { content: work.content, fileName: work.headers[HEADER.file] };
      const made = yield* waitFor(preparse(profile, document, () => results.spool()));
      const parts = made instanceof Rejection || work.headers[HEADER.only] === undefined ? made : single(made);
      if (parts instanceof Rejection) {
        results.reject(work, parts);
        return;
      }

      const headers = withOrigin(work, HEADER.next);
      const packed = lane.live || profile.together ? results.spool() : undefined;
      let count = 0;
      for (const part of parts) {
        count++;
        if (packed) {
          yield* packPart(packed, part);
        } else {
          const own = { ...headers, ...partHeaders(part), [HEADER.id]: partId(work.id, count) };
          results.emit(lane.preparsed, work.key, part.content, own, work.batch.partition);
          yield;
        }
      }
      if (count === 0) results.reject(work, NO_RECORDS);
      else if (packed) {
        results.emit(
          lane.preparsed,
          work.key,
          packed.content(),
          { ...headers, [HEADER.parts]: String(count) },
          work.batch.partition,
        );
      }
    },
  };
}

/** The inspectors chose messages by their positions in the document, which mean nothing once it is cut up. */
function single(parts: Iterable<Part>): Part[] | Rejection {
  const [first, second] = parts;
  if (!second) return first ? [first] : [];
  const message = 'the profile takes only some messages of this document, but its preparsers cut it into parts';
  return Rejection.of('mixed-and-cut', message, {}, 'route the whole file to it, or leave the preparser out');
}
