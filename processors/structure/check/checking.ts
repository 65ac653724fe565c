import { type Fault, type Place, Rejection } from '../../../schemas/fault.js';
import { type Mapper, type Parser, type ParseStep, RecordRejection } from '../../../schemas/processor.js';
import type { Format, ParsedRecord } from '../../../schemas/record.js';
import type { Structure } from '../../../schemas/structure.js';
import { readJson } from '../../parse/json/read-json.js';
import { writeJson } from '../../parse/json/write-json.js';
import { Layouts } from '../layout.js';
import { treeOf } from '../record-tree.js';
import { fieldName, sourcePlace } from './places.js';
import { addPrefixes } from './prefixes.js';
import { type Finding, TreeCheck } from './tree-check.js';

/** A parser that rejects each record that does not fit the structure. */
export function checkingParser(parser: Parser, structure: Structure): Parser {
  const checks = new Map<Format, TreeCheck>();
  const checked = (record: ParsedRecord | RecordRejection): ParsedRecord | RecordRejection => {
    if (record instanceof RecordRejection) return record;
    let check = checks.get(record.format);
    if (check === undefined) checks.set(record.format, (check = new TreeCheck(structure, record.format)));
    const faults = check.check(treeOf(record)).map((found) => faultOf(found, sourcePlace(record, found.trail)));
    return faults.length === 0 ? record : new RecordRejection(faults, record.envelope);
  };
  function* checkedSteps(steps: Iterable<ParseStep>): Iterable<ParseStep> {
    for (const step of steps) yield step instanceof Rejection ? step : step.map(checked);
  }
  return {
    read(content, notes) {
      const steps = parser.read(content, notes);
      return steps instanceof Promise ? steps.then(checkedSteps) : checkedSteps(steps);
    },
    decode: (json) => parser.decode(json),
    vocabulary: parser.vocabulary,
    ...(parser.rowLayout && { rowLayout: parser.rowLayout.bind(parser) }),
  };
}

/** A mapper that rejects each result that does not fit the structure. `format` is that of the output. */
export function checkingMapper(mapper: Mapper, structure: Structure, format: Format): Mapper {
  const check = new TreeCheck(structure, format);
  const layouts = new Layouts(structure);
  return {
    map(record) {
      const mapped = mapper.map(record);
      if (typeof mapped !== 'string') return mapped;
      const tree = readJson(mapped);
      const faults = check.check(tree).map((found) => {
        const field = fieldName(found.trail);
        return faultOf({ ...found, message: `in the output, ${found.message}` }, field === '' ? {} : { field });
      });
      if (faults.length > 0) return new Rejection(faults);
      return format === 'xml' && addPrefixes(tree, layouts) ? writeJson(tree) : mapped;
    },
  };
}

function faultOf({ code, message, hint }: Finding, place: Place): Fault {
  return hint === undefined ? { code, message, place } : { code, message, place, hint };
}
