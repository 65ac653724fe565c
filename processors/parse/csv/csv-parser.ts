import { CHUNK_BYTES, type Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import { type Parser, type ParseStep, RecordRejection } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import { TOP, type Vocabulary } from '../../../schemas/vocabulary.js';
import type { Warn } from '../text/decode.js';
import { rejectForeignFormat, SIGNATURE_BYTES } from '../unknown-format.js';
import { type Block, BlockBuilder } from './block-builder.js';
import { csvRecord, decodeCsvRecord } from './csv-record.js';
import type { Reading } from './read-rows.js';
import { errorsOf, tableLayout } from './row-layout.js';
import { type TableOptions, TableReader } from './table-reader.js';

const LARGEST_SINGLE_RECORD = 16_000_000;
const DEFAULT_BLOCK_ROWS = 5000;

const CUT_INTO_BLOCKS: Fault = {
  code: 'cut-into-blocks',
  message: `the file is over ${LARGEST_SINGLE_RECORD / 1e6} MB, so each block of ${DEFAULT_BLOCK_ROWS} rows is a record`,
  place: {},
  hint: 'Choose the size with the parser’s `rows` option.',
};

export interface CsvOptions extends TableOptions {
  readonly rows?: number | undefined;
  readonly strict?: boolean;
}

const ignore: Warn = () => undefined;

const vocabulary: Vocabulary = {
  objectionTo: (step, owner) =>
    owner === TOP && typeof step === 'string' && step !== 'row' && step !== '*'
      ? { message: `a CSV record holds rows, and no "${step}"`, hint: 'start with row: $each: =row, or row.column' }
      : undefined,
  mayHold: () => true,
  isGroup: (name) => name === 'row',
};

export function createCsvParser(options: CsvOptions = {}): Parser & { vocabulary: Vocabulary } {
  return {
    read: (content, notes) => read(content, options, notes),
    rowLayout: (content) => rejectForeignFormat(content.slice(0, SIGNATURE_BYTES)) ?? tableLayout(content, options),
    decode: (json) => decodeCsvRecord(json, options.required !== undefined),
    vocabulary,
  };
}

function* read(content: Content, options: CsvOptions, notes?: BlockNotes): Generator<ParseStep, unknown, unknown> {
  const isBlock = notes?.csv !== undefined;
  const foreign = isBlock ? undefined : rejectForeignFormat(content.slice(0, SIGNATURE_BYTES));
  if (foreign !== undefined) return yield foreign;

  const { rows, strict = false } = options;
  const isCutUnasked = rows === undefined && !isBlock && content.size > LARGEST_SINGLE_RECORD;
  const blockRows = rows ?? (isCutUnasked ? DEFAULT_BLOCK_ROWS : Infinity);
  const needsTwoPasses = blockRows !== Infinity && content.size > CHUNK_BYTES;
  const warnings: Fault[] = [...(notes?.warnings ?? [])];
  // What there is to say of the file that a block was cut from comes with its notes.
  const warn: Warn = isBlock ? ignore : (warning) => warnings.push(warning);
  const kept: Block[][] = [];

  try {
    for (const blocks of readBlocks(content, options, blockRows, warn, { notes, isSkimming: needsTwoPasses })) {
      // Only a profile that asks for blocks expects some of a file's rows to go on without the others.
      const bad = rows === undefined ? blocks.find((block) => errorsOf(block, options).length > 0) : undefined;
      if (bad !== undefined) return yield new Rejection(errorsOf(bad, options));
      if (strict && warnings.length > 0) return yield new Rejection(warnings);
      if (!needsTwoPasses && blocks.length > 0) kept.push(blocks);
      yield [];
    }
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    return yield new Rejection([error.fault]);
  }

  // What concerns the whole file is said once, on its first record that goes on.
  if (isCutUnasked) warnings.push(CUT_INTO_BLOCKS);
  const recordOf = (block: Block): ParsedRecord | RecordRejection =>
    errorsOf(block, options).length > 0
      ? new RecordRejection(errorsOf(block, options), undefined)
      : csvRecord(block, [...warnings.splice(0), ...block.warnings], options.required !== undefined);
  for (const blocks of needsTwoPasses ? readBlocks(content, options, blockRows, ignore, { notes }) : kept) {
    yield blocks.map(recordOf);
  }
}

function* readBlocks(
  content: Content,
  options: CsvOptions,
  blockRows: number,
  warn: Warn,
  reading: Reading,
): Generator<Block[]> {
  const table = new TableReader(options, warn, reading);
  const builder = new BlockBuilder(
    table,
    blockRows,
    reading.isSkimming === true,
    warn,
    reading.notes?.csv !== undefined,
  );
  for (const rows of table.read(content)) yield builder.add(rows);
  yield builder.end();
}
