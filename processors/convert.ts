import { linesOf } from '../schemas/content-views.js';
import type { Chunk, Scratch } from '../schemas/content.js';
import { type Fault, type Place, placed, Rejection } from '../schemas/fault.js';
import type { Parser, ParseStep, Part, Renderer } from '../schemas/processor.js';
import type { Profile } from '../schemas/profile.js';
import type { ParsedRecord } from '../schemas/record.js';
import { preparse } from './preparse/preparse.js';

/** What came of about one chunk of a document. */
export interface Step<Result> {
  readonly results: Result[];
  readonly faults: Fault[];
  readonly warnings: Fault[];
}

/** Makes something of one record. Undefined leaves the record out. */
type Work<Result> = (record: ParsedRecord) => Result | Rejection | undefined;

const PIECES_PER_STEP = 256;

export function emptyStep<Result>(): Step<Result> {
  return { results: [], faults: [], warnings: [] };
}

export function failedStep<Result>(rejection: Rejection, place: Place): Step<Result> {
  return { ...emptyStep(), faults: [...rejection.within(place).faults] };
}

/** Where a part's faults are, but for the record. */
export function placeOf({ fileName }: Part, base: Place): Place {
  return fileName === undefined ? base : { file: fileName, ...base };
}

/** Does `work` on records that have `before` others before them. A rejected record does not stop the others. */
export function workOn<Result>(
  records: Exclude<ParseStep, Rejection>,
  before: number,
  place: Place,
  work: Work<Result>,
): Step<Result> {
  const step = emptyStep<Result>();
  let position = before;
  for (const record of records) {
    position++;
    const result = record instanceof Rejection ? record : work(record);
    // After the work, since a mapping can add a warning, as by naming a column that the file lacks.
    if (!(record instanceof Rejection)) {
      for (const warning of record.warnings) step.warnings.push(placed(warning, { ...place, record: position }));
    }
    if (result instanceof Rejection) {
      for (const fault of result.faults) step.faults.push(placed(fault, { ...place, record: position }));
    } else if (result !== undefined) {
      step.results.push(result);
    }
  }
  return step;
}

/** Does `work` on each record of a part. It returns whether it met a record or a fault. */
export async function* eachRecord<Result>(
  parser: Parser,
  part: Part,
  base: Place,
  work: Work<Result>,
): AsyncGenerator<Step<Result>, boolean> {
  const place = placeOf(part, base);
  let count = 0;
  for (const records of await parser.read(part.content, part.notes)) {
    if (records instanceof Rejection) {
      yield failedStep(records, place);
      return true;
    }
    yield workOn(records, count, place, work);
    count += records.length;
  }
  return count > 0;
}

/** A record's output, or for a profile with `together` its mapped line, which is rendered with the others. */
export function recordWork({ key, mapper, renderer, together }: Profile): Work<Chunk> {
  return (record) => {
    // The key is of no use here, but the pipeline would reject a record for it.
    const keyed = key?.(record);
    if (keyed instanceof Rejection) return keyed;
    const mapped = mapper === undefined ? record.json().toString() : mapper.map(record);
    return typeof mapped === 'string' && !together ? renderer.one(mapped) : mapped;
  };
}

/** What {@link eachRecord} gives for a part with a profile's {@link recordWork}, however it is got. */
export type PartSteps = (part: Part) => AsyncGenerator<Step<Chunk>, boolean>;

/**
 * Runs a profile over a document, and calls no sink. Each result is one record's output. For a profile with
 * `together`, the results are instead the pieces of a single output, which the caller must hold back until the last
 * step: any fault voids them all.
 */
export async function* convertInSteps(
  profile: Profile,
  document: Part,
  scratch: () => Scratch,
  stepsOf: PartSteps = (part) => eachRecord(profile.parser, part, { profile: profile.name }, recordWork(profile)),
): AsyncGenerator<Step<Chunk>, void> {
  const place = placeOf(document, { profile: profile.name });

  async function* stepsOfAllParts(): AsyncGenerator<Step<Chunk>, void> {
    const parts = await preparse(profile, document, scratch);
    if (parts instanceof Rejection) {
      yield failedStep(parts, place);
      return;
    }
    let anyPart = false;
    for (const part of parts) {
      anyPart = true;
      if (yield* stepsOf(part)) continue;
      yield failedStep(NO_RECORDS, { ...place, ...(part.fileName !== undefined && { file: part.fileName }) });
    }
    if (!anyPart) yield failedStep(NO_RECORDS, place);
  }

  if (!profile.together) {
    yield* stepsOfAllParts();
    return;
  }

  const mapped = scratch();
  let [count, failed] = [0, false];
  for await (const step of stepsOfAllParts()) {
    failed ||= step.faults.length > 0;
    count += step.results.length;
    if (!failed && step.results.length > 0) mapped.write(`${step.results.join('\n')}\n`);
    yield { ...step, results: [] };
  }
  if (!failed && count > 0) yield* renderTogether(profile.renderer, linesOf(mapped.content()), count, place);
}

export const NO_RECORDS = Rejection.of('no-records', 'the document holds no record');

function* renderTogether(
  renderer: Renderer,
  mapped: Iterable<string>,
  count: number,
  place: Place,
): Iterable<Step<Chunk>> {
  let step = emptyStep<Chunk>();
  for (const piece of count === 1 ? Array.from(mapped, (json) => renderer.one(json)) : renderer.many(mapped)) {
    if (piece instanceof Rejection) {
      yield failedStep(piece, place);
      return;
    }
    if (step.results.push(piece) < PIECES_PER_STEP) continue;
    yield step;
    step = emptyStep();
  }
  yield step;
}
