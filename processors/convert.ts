import type { Chunk, Content } from '../schemas/content.js';
import { type Fault, type Place, placed, Rejection } from '../schemas/fault.js';
import type { Parser } from '../schemas/processor.js';
import type { Profile } from '../schemas/profile.js';
import type { ParsedRecord } from '../schemas/record.js';

/** What came of about one chunk of a document. Between steps, the caller may wait. */
export interface Step<Result> {
  readonly results: Result[];
  readonly faults: Fault[];
  readonly warnings: Fault[];
}

/** Makes something of one record. Undefined leaves the record out. */
type Work<Result> = (record: ParsedRecord) => Result | Rejection | undefined;

function emptyStep<Result>(): Step<Result> {
  return { results: [], faults: [], warnings: [] };
}

/** Does `work` on each record of a document, and returns their number. A rejected record does not stop the others. */
export function* eachRecord<Result>(
  parser: Parser,
  content: Content,
  place: Place,
  work: Work<Result>,
): Generator<Step<Result>, number> {
  let position = 0;
  for (const records of parser.read(content)) {
    const step = emptyStep<Result>();
    if (records instanceof Rejection) {
      for (const fault of records.faults) step.faults.push(placed(fault, place));
    } else {
      for (const record of records) {
        position++;
        if (!(record instanceof Rejection)) {
          for (const warning of record.warnings) step.warnings.push(placed(warning, { ...place, record: position }));
        }
        const result = record instanceof Rejection ? record : work(record);
        if (result instanceof Rejection) {
          for (const fault of result.faults) step.faults.push(placed(fault, { ...place, record: position }));
        } else if (result !== undefined) {
          step.results.push(result);
        }
      }
    }
    yield step;
  }
  return position;
}

/**
 * Runs a profile over a document, and calls no sink. Each result is one record's output. For a profile with
 * `together`, the results are instead the pieces of a single output, which the caller must hold back until the last
 * step: any fault voids them all.
 */
export function convertInSteps(profile: Profile, content: Content, file?: string): Iterable<Step<Chunk>> {
  const place: Place = file === undefined ? { profile: profile.name } : { file, profile: profile.name };
  const { parser, key, mapper, renderer } = profile;
  const map: Work<string> = (record) => {
    // The key is of no use here, but the pipeline would reject a record for it.
    const keyed = key?.(record);
    if (keyed instanceof Rejection) return keyed;
    return mapper === undefined ? record.json().toString() : mapper.map(record);
  };
  if (profile.together)
    return renderTogether(profile, atLeastOne(eachRecord(parser, content, place, map), place), place);

  const render: Work<Chunk> = (record) => {
    const mapped = map(record);
    return typeof mapped === 'string' ? renderer.one(mapped) : mapped;
  };
  return atLeastOne(eachRecord(parser, content, place, render), place);
}

function* atLeastOne<Result>(steps: Generator<Step<Result>, number>, place: Place): Generator<Step<Result>, void> {
  let rejected = false;
  let next = steps.next();
  for (; !next.done; next = steps.next()) {
    rejected ||= next.value.faults.length > 0;
    yield next.value;
  }
  if (next.value > 0 || rejected) return;
  yield { ...emptyStep(), faults: [{ code: 'no-records', message: 'the document holds no record', place }] };
}

const PIECES_PER_STEP = 256;

function* renderTogether(
  { renderer }: Profile,
  steps: Iterator<Step<string>, void>,
  place: Place,
): Generator<Step<Chunk>> {
  let step = emptyStep<Chunk>();
  // The renderer pulls the records, so their faults and warnings are set aside on the way.
  const records = (function* (): Generator<string, undefined> {
    for (let next = steps.next(); !next.done; next = steps.next()) {
      for (const warning of next.value.warnings) step.warnings.push(warning);
      for (const fault of next.value.faults) step.faults.push(fault);
      if (step.faults.length > 0) return;
      yield* next.value.results;
    }
  })();
  function* all(...taken: string[]): Generator<string> {
    yield* taken;
    yield* records;
  }

  const first = records.next().value;
  const second = records.next().value;
  const pieces =
    first === undefined ? [] : second === undefined ? [renderer.one(first)] : renderer.many(all(first, second));
  for (const piece of pieces) {
    if (piece instanceof Rejection) step.faults.push(...piece.within(place).faults);
    if (piece instanceof Rejection || step.faults.length > 0) break;
    if (step.results.push(piece) < PIECES_PER_STEP) continue;
    yield step;
    step = emptyStep();
  }
  yield step;
  // After a fault, the rest is still read, so that one run shows every bad record.
  for (let next = steps.next(); !next.done; next = steps.next()) yield { ...next.value, results: [] };
}
