import { type Fault, FaultError } from '../../../schemas/fault.js';
import type { Parser } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import type { Tree } from '../../../schemas/tree.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import { decodeText } from '../text/decode.js';
import type { TextOptions } from '../text/text-options.js';
import { readDataRecord, writeDataRecord } from '../tree/data-record.js';
import { type TreeDialect, TreeNode } from '../tree/tree-node.js';
import { MOST_VALUES, readWhole } from '../tree/whole-document.js';
import { readJson } from './read-json.js';
import { writeJson } from './write-json.js';

const MOST_DEPTH = 500;

const dialect: TreeDialect = { valueOf: () => undefined, keysOf: (members) => [...members.keys()] };

export function createJsonParser({ encoding, strict = false }: TextOptions = {}): Parser {
  const parse = (bytes: Buffer, warnings: Fault[]): ParsedRecord => {
    const warn = (warning: Fault): void => void warnings.push(warning);
    const text = decodeText(bytes, encoding, warn);
    if (!/\S/.test(text)) throw new FaultError(EMPTY_DOCUMENT);
    return jsonRecord(readJson(text, { maxDepth: MOST_DEPTH, maxValues: MOST_VALUES, warn }), warnings);
  };
  return {
    read: (content) => [readWhole(content, strict, parse)],
    decode(json) {
      const { data, warnings } = readDataRecord('json', json);
      return jsonRecord(data, warnings);
    },
  };
}

function jsonRecord(data: Tree, warnings: readonly Fault[]): ParsedRecord {
  return {
    format: 'json',
    envelope: undefined,
    warnings,
    root: () => new TreeNode(dialect, data),
    json: () => writeDataRecord('json', warnings, writeJson(data)),
  };
}
