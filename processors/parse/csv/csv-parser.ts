import { CHUNK_BYTES, type Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import { type Parser, type ParseStep, RecordRejection } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import { TOP, type Vocabulary } from '../../../schemas/vocabulary.js';
import type { Warn } from '../text/decode.js';
import { rejectForeignFormat, SIGNATURE_BYTES } from '../unknown-format.js';
import { type Block, BlockBuilder, type Header } from './block-builder.js';
import { csvRecord, decodeCsvRecord } from './csv-record.js';
import { readRows, type Syntax } from './read-rows.js';

const LARGEST_SINGLE_RECORD = 16_000_000;
const DEFAULT_BLOCK_ROWS = 5000;

const CUT_INTO_BLOCKS: Fault = {
  code: 'cut-into-blocks',
  message: `the file is over ${LARGEST_SINGLE_RECORD / 1e6} MB, so each block of ${DEFAULT_BLOCK_ROWS} rows is a record`,
  place: {},
  hint: 'Choose the size with the parser’s `rows` option.',
};

export interface CsvOptions extends Syntax {
  readonly header?: Header;
  readonly rows?: number | undefined;
  readonly strict?: boolean;
}

const vocabulary: Vocabulary = {
  objectionTo: (step, owner) =>
    owner === TOP && typeof step === 'string' && step !== 'row' && step !== '*'
      ? { message: `a CSV record holds rows, and no "${step}"`, hint: 'start with row: $each: =row, or row.column' }
      : undefined,
  mayHold: () => true,
  isGroup: (name) => name === 'row',
};

export function createCsvParser(options: CsvOptions = {}): Parser & { vocabulary: Vocabulary } {
  return { read: (content) => read(content, options), decode: decodeCsvRecord, vocabulary };
}

function* read(content: Content, options: CsvOptions): Generator<ParseStep, unknown, unknown> {
  const foreign = rejectForeignFormat(content.slice(0, SIGNATURE_BYTES));
  if (foreign !== undefined) return yield foreign;

  const { rows, strict = false } = options;
  const isCutUnasked = rows === undefined && content.size > LARGEST_SINGLE_RECORD;
  const blockRows = rows ?? (isCutUnasked ? DEFAULT_BLOCK_ROWS : Infinity);
  const needsTwoPasses = blockRows !== Infinity && content.size > CHUNK_BYTES;
  const errorsOf = (block: Block): Fault[] => (strict ? [...block.errors, ...block.warnings] : block.errors);
  const warnings: Fault[] = [];
  const kept: Block[] = [];

  try {
    for (const blocks of readBlocks(content, options, blockRows, (warning) => warnings.push(warning))) {
      for (const block of blocks) {
        // Only a profile that asks for blocks expects some of a file's rows to go on without the others.
        if (rows === undefined && errorsOf(block).length > 0) return yield new Rejection(errorsOf(block));
        if (!needsTwoPasses) kept.push(block);
      }
      if (strict && warnings.length > 0) return yield new Rejection(warnings);
      yield [];
    }
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    return yield new Rejection([error.fault]);
  }

  // What concerns the whole file is said once, on its first record that goes on.
  if (isCutUnasked) warnings.push(CUT_INTO_BLOCKS);
  const recordOf = (block: Block): ParsedRecord | RecordRejection =>
    errorsOf(block).length > 0
      ? new RecordRejection(errorsOf(block), undefined)
      : csvRecord(block, [...warnings.splice(0), ...block.warnings]);
  for (const blocks of needsTwoPasses ? readBlocks(content, options, blockRows, () => undefined) : [kept]) {
    yield blocks.map(recordOf);
  }
}

function* readBlocks(content: Content, options: CsvOptions, blockRows: number, warn: Warn): Generator<Block[]> {
  const builder = new BlockBuilder(options.header ?? true, blockRows, warn);
  for (const rows of readRows(content, options, warn)) {
    const full: Block[] = [];
    for (const row of rows) builder.add(row, full);
    yield full;
  }
  const last: Block[] = [];
  builder.end(last);
  yield last;
}
