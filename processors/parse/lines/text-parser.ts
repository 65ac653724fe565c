import type { Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import type { Parser, ParseStep } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import type { Tree } from '../../../schemas/tree.js';
import { TOP, type Vocabulary } from '../../../schemas/vocabulary.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import { writeJson } from '../json/write-json.js';
import type { TextOptions } from '../text/text-options.js';
import { type DataRecord, readDataRecord, writeDataRecord } from '../tree/data-record.js';
import { type TreeDialect, TreeNode } from '../tree/tree-node.js';
import { cutIntoBlocks, DEFAULT_BLOCK_ROWS, LARGEST_SINGLE_RECORD, readGuarded } from './blocks.js';
import { LocatedNode } from './located-node.js';
import { readLines } from './read-lines.js';

const MOST_LINES = 1_000_000;

export interface TextParserOptions extends TextOptions {
  readonly rows?: number | undefined;
}

const dialect: TreeDialect = { valueOf: () => undefined, keysOf: (members) => [...members.keys()] };

const vocabulary: Vocabulary = {
  objectionTo: (step, owner) =>
    typeof step === 'string' && step !== 'line' && step !== '*'
      ? { message: `a text record holds lines, and no "${step}"`, hint: 'write $each: =line, or line[3] for one' }
      : owner === TOP && typeof step === 'number'
        ? { message: 'a text record holds lines', hint: `write line[${step}]` }
        : undefined,
  mayHold: (owner) => owner === TOP,
  isGroup: () => false,
};

export function createTextParser(options: TextParserOptions = {}): Parser {
  return {
    read: (content, notes) => readGuarded(content, read(content, notes, options)),
    decode(json) {
      const { data, warnings, firstLine = 1 }: DataRecord & { firstLine?: number } = readDataRecord('text', json);
      return textRecord(data, firstLine, warnings);
    },
    vocabulary,
  };
}

function* read(
  content: Content,
  notes: BlockNotes | undefined,
  { encoding, rows, strict }: TextParserOptions,
): Generator<ParseStep, unknown, unknown> {
  // A first pass finds bad bytes before any record goes on.
  const warnings = [...(notes?.warnings ?? [])];
  let count = 0;
  for (const lines of readLines(content, { encoding, notes }, (warning) => warnings.push(warning))) {
    count += lines.length;
    yield [];
  }
  if (count === 0) throw new FaultError(EMPTY_DOCUMENT);
  if (strict && warnings.length > 0) return yield new Rejection(warnings);

  const isCutUnasked = rows === undefined && (content.size > LARGEST_SINGLE_RECORD || count > MOST_LINES);
  if (isCutUnasked) warnings.push(cutIntoBlocks('`rows`'));
  const blockRows = rows ?? (isCutUnasked ? DEFAULT_BLOCK_ROWS : Infinity);
  let block: string[] = [];
  let size = 0;
  for (const lines of readLines(content, { encoding, notes }, () => undefined)) {
    const records: ParsedRecord[] = [];
    for (const { content: text, line } of lines) {
      block.push(text);
      size += text.length;
      if (--count > 0 && block.length < blockRows && size <= LARGEST_SINGLE_RECORD) continue;
      records.push(textRecord(new Map([['line', block]]), line - block.length + 1, warnings.splice(0)));
      block = [];
      size = 0;
    }
    yield records;
  }
  return undefined;
}

function textRecord(data: Tree, firstLine: number, warnings: readonly Fault[]): ParsedRecord {
  const lineAt = (path: string): number => firstLine + Number(/\d+/.exec(path)?.[0] ?? 1) - 1;
  return {
    format: 'text',
    envelope: undefined,
    warnings,
    root: () => new LocatedNode(new TreeNode(dialect, data), lineAt),
    json: () => writeDataRecord('text', warnings, writeJson(data), { firstLine }),
  };
}
