import { type Fault, Rejection } from '../../schemas/fault.js';
import type { Mapper, Parser } from '../../schemas/processor.js';
import type { ParsedRecord } from '../../schemas/record.js';
import { Selection } from '../../schemas/selection.js';
import type { Lane } from '../graph.js';
import { BundleWriter, bundledRecords } from '../records/bundle.js';
import { HEADER } from '../records/headers.js';
import { splitId } from '../records/ids.js';
import { Unwritten, recordIn } from '../records/unwritten.js';
import type { Results, Stage, Steps, Work } from '../runtime/stage.js';

const MOST_FAULTS = 20;

export function mapStage(lane: Lane): Stage {
  return {
    name: 'map',
    lane,
    process(work, results) {
      const profile = results.profileOf(work);
      if (!profile) return undefined;
      const { parser, mapper } = profile;
      if (mapper && Number(work.headers[HEADER.records]) > 1) return mapBundle(lane, parser, mapper, work, results);

      const mapped = mapper ? mapRecord(mapper, recordIn(work.content, parser), work, results) : work.content;
      if (mapped === undefined) results.skip(work);
      else if (mapped instanceof Rejection)
        results.reject(work, mapped.within({ record: splitId(work.id).position ?? 1 }));
      else
        results.emit(lane.mapped, work.key, typeof mapped === 'string' ? new Unwritten(mapped) : mapped, work.headers);
      return undefined;
    },
  };
}

function mapRecord(mapper: Mapper, record: ParsedRecord, work: Work, results: Results): ReturnType<Mapper['map']> {
  const known = record.warnings.length;
  const mapped = mapper.map(record);
  if (record.warnings.length > known) for (const warning of record.warnings.slice(known)) results.warn(work, warning);
  return mapped;
}

function* mapBundle(lane: Lane, parser: Parser, mapper: Mapper, work: Work, results: Results): Steps {
  const only = work.headers[HEADER.only];
  const positions = only === undefined ? undefined : Selection.parse(only)[Symbol.iterator]();
  const bundle = new BundleWriter(results.spool());
  const faults: Fault[] = [];
  let position = 0;
  for (const json of bundledRecords(work.content)) {
    position = positions?.next().value ?? position + 1;
    const mapped = mapRecord(mapper, parser.decode(json), work, results);
    if (mapped instanceof Rejection) faults.push(...mapped.within({ record: position }).faults);
    else if (mapped !== undefined) bundle.add(mapped);
    if (faults.length >= MOST_FAULTS) break;
    yield;
  }
  if (faults.length > 0) results.reject(work, new Rejection(faults));
  else if (bundle.count === 0) results.skip(work);
  else
    results.emit(lane.mapped, work.key, bundle.finish(), { ...work.headers, [HEADER.records]: String(bundle.count) });
}
