import { CHUNK_BYTES, type Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import { type Parser, type ParseStep, RecordRejection } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import type { Tree } from '../../../schemas/tree.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import { decodeText, type Warn } from '../text/decode.js';
import type { TextOptions } from '../text/text-options.js';
import { cuttingOf } from '../tree/cutting.js';
import { type DataRecord, readDataRecord, writeDataRecord } from '../tree/data-record.js';
import { type Kept, keptOf } from '../tree/kept-values.js';
import type { RecordOptions } from '../tree/record-options.js';
import { type Outcome, readStreamed, textPieces } from '../tree/streamed-document.js';
import { type TreeDialect, TreeNode } from '../tree/tree-node.js';
import { MOST_VALUES, readWhole } from '../tree/whole-document.js';
import { cutJson, hasSeveralValues, type JsonSource, startsAsLines } from './cut-json.js';
import { type JsonCut, MOST_DEPTH, readValue } from './json-value.js';
import { readJson } from './read-json.js';
import { writeJson } from './write-json.js';

export interface JsonOptions extends TextOptions, RecordOptions {
  readonly lines?: boolean | undefined;
}

const dialect: TreeDialect = { valueOf: () => undefined, keysOf: (members) => [...members.keys()] };

/** It throws a `ConfigError` for a path that it cannot take. */
export function createJsonParser(options: JsonOptions = {}): Parser {
  const { strict = false, lines } = options;
  const cutting = cuttingOf(options, 'json');

  function read(content: Content, notes?: BlockNotes): Iterable<ParseStep> {
    const encoding = notes?.encoding ?? options.encoding;
    const source: JsonSource = { pieces: (warn) => textPieces(content, encoding, warn), firstLine: notes?.firstLine };
    const check = (warn: Warn): ReturnType<typeof cutJson> => {
      for (const warning of notes?.warnings ?? []) warn(warning);
      return cutJson(source, cutting, lines, warn);
    };
    const streamed = (): Iterable<ParseStep> => readStreamed(content, strict, check, recordOfCut);
    const whole = (): ParseStep => readWhole(content, strict, (bytes, warnings) => parse(bytes, encoding, warnings));

    if (cutting !== undefined || lines === true) return streamed();
    if (lines === false) return [whole()];
    if (notes !== undefined) return streamed();
    // Most documents are small and hold one value, so that is tried first.
    const step = content.size <= CHUNK_BYTES ? whole() : undefined;
    if (step !== undefined && !(step instanceof Rejection)) return [step];
    if (hasSeveralValues(source)) return streamed();
    const only = step ?? whole();
    return only instanceof Rejection && startsAsLines(source) ? streamed() : [only];
  }

  return {
    read,
    decode(json) {
      const { data, warnings, line, kept }: DataRecord & { line?: number } = readDataRecord('json', json);
      return jsonRecord(data, warnings, line, kept === undefined ? undefined : keptOf(kept));
    },
  };
}

function parse(bytes: Buffer, encoding: string | undefined, warnings: Fault[]): ParsedRecord {
  const warn = (warning: Fault): void => void warnings.push(warning);
  const text = decodeText(bytes, encoding, warn);
  if (!/\S/.test(text)) throw new FaultError(EMPTY_DOCUMENT);
  return jsonRecord(readJson(text, { maxDepth: MOST_DEPTH, maxValues: MOST_VALUES, warn }), warnings);
}

function recordOfCut({ value, kept }: JsonCut, warnings: Fault[]): Outcome {
  try {
    const data = readValue(value, (warning) => warnings.push(warning));
    return jsonRecord(data, warnings, value.from.line, kept);
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    return new RecordRejection([error.fault], undefined);
  }
}

function jsonRecord(data: Tree, warnings: readonly Fault[], line?: number, kept?: Kept): ParsedRecord {
  return {
    format: 'json',
    envelope: undefined,
    warnings,
    root: () => TreeNode.top(dialect, data, { line, kept: kept?.tree }),
    json: () => writeDataRecord('json', warnings, writeJson(data), { line }, kept?.json),
  };
}
