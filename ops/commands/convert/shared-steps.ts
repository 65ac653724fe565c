import { setImmediate } from 'node:timers/promises';
import type { FileContent } from '../../../connectors/file/file-content.js';
import { failedStep, type PartSteps, placeOf, type Step } from '../../../processors/convert.js';
import type { Chunk } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import type { Profile } from '../../../schemas/profile.js';
import type { ProfileSource } from '../profile-argument.js';
import { Crew } from './crew.js';
import { Share } from './share.js';
import { Turns } from './turns.js';

/**
 * Converts the records of a file in several threads. The main one reads the document just as it would alone, so it
 * is the one to say whether the document is whole and what comes in which order. But where another thread has taken
 * a step, it passes on what that one made. A result may hold the outputs of several records.
 */
export function sharedSteps(profile: Profile, source: ProfileSource, file: FileContent, threads: number): PartSteps {
  return async function* (part) {
    const place = placeOf(part, { profile: profile.name });
    const turns = new Turns();
    const share = new Share(profile, place, turns);
    const job = { source, descriptor: file.descriptor, size: file.size, place, memory: turns.memory };
    const crew = new Crew();
    /** The turns that were met and are not yet passed on. */
    const due: { turn: number; through: number }[] = [];

    async function* passOn(mustWait: () => boolean): AsyncGenerator<Step<Chunk>> {
      for (let next; (next = due[0]) && (crew.has(next.turn) || mustWait()); due.shift()) {
        const { step, through, weight } = await crew.collect(next.turn);
        if (through !== next.through) throw new Error('the file changed while it was read');
        yield step;
        turns.release(weight);
      }
    }

    try {
      for (const records of await profile.parser.read(part.content, part.notes, share.wants)) {
        if (records instanceof Rejection) {
          yield* passOn(() => true);
          yield failedStep(records, place);
          return true;
        }
        // A document that is one record, such as a PDF, never comes to this.
        if (records.length === 0 || share.turn > 0) crew.start(job, threads - 1);
        if (records.length === 0) continue;
        const piece = share.meet(records);
        if (piece) crew.add(piece);
        due.push({ turn: share.turn - 1, through: share.records });
        // Lets the others' pieces in.
        await setImmediate();
        yield* passOn(() => turns.isFull);
      }
      yield* passOn(() => true);
      return share.records > 0;
    } finally {
      await crew.stop();
    }
  };
}
