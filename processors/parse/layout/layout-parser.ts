import type { Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import { type Parser, type ParseStep, RecordRejection } from '../../../schemas/processor.js';
import type { Format, ParsedRecord } from '../../../schemas/record.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import { cutIntoBlocks, DEFAULT_BLOCK_ROWS, LARGEST_SINGLE_RECORD, readGuarded } from '../lines/blocks.js';
import type { NumberedLine } from '../lines/read-lines.js';
import type { Warn } from '../text/decode.js';
import { Assembler, type Block, type Cutting, treeOf } from './assembler.js';
import { compileLayout, type Layout, type LayoutDialect } from './layout.js';
import { decodeLayoutRecord, layoutRecord } from './layout-record.js';
import type { LayoutOptions } from './options.js';
import { layoutVocabulary } from './vocabulary.js';

const UNASKED: Cutting = { units: DEFAULT_BLOCK_ROWS, size: 16_000_000 };

const NOT_FOR_SPLIT = Rejection.of(
  'cannot-split',
  '`split` does not know this layout, and might part lines that belong together',
  {},
  'Leave it out, and set the parser’s `rows` or `each` option, which streams too.',
);

export interface LineFormat<Line> extends LayoutDialect<Line> {
  readonly format: Format;
  /** No line breaks show where the lines end. */
  readonly isUnbroken?: boolean;
  /** The lines that are not blank, some at a time. It may throw a {@link FaultError}. */
  lines(content: Content, notes: BlockNotes | undefined, warn: Warn): Iterable<readonly NumberedLine<Line>[]>;
}

export function createLayoutParser<Line>(options: LayoutOptions, format: LineFormat<Line>): Parser {
  const layout = compileLayout(options, format);
  const isFlat = layout.types.every((type) => type.children.length === 0 && !type.isOnce && !type.isRequired);
  return {
    read: (content, notes) => readGuarded(content, new Reading(layout, options, format, content, notes).steps()),
    decode: (json) => decodeLayoutRecord(format.format, json),
    vocabulary: layoutVocabulary(layout),
    rowLayout: () => (isFlat && !format.isUnbroken ? undefined : NOT_FOR_SPLIT),
  };
}

/** One document on its way through a layout. */
class Reading<Line> {
  constructor(
    private readonly layout: Layout<Line>,
    private readonly options: LayoutOptions,
    private readonly format: LineFormat<Line>,
    private readonly content: Content,
    private readonly notes: BlockNotes | undefined,
  ) {}

  *steps(): Generator<ParseStep, unknown, unknown> {
    const { each, rows } = this.options;
    if (each !== undefined || rows !== undefined) return yield* this.inBlocks({ units: rows ?? 1, size: Infinity });
    try {
      if (this.content.size <= LARGEST_SINGLE_RECORD) return yield* this.whole();
    } catch (error) {
      if (!(error instanceof FaultError && error.fault.code === 'too-large')) throw error;
    }
    return yield* this.inBlocks(UNASKED);
  }

  private *whole(): Generator<ParseStep, unknown, unknown> {
    const file = yield* this.check(undefined);
    return yield file instanceof Rejection ? file : [layoutRecord(this.format.format, file.values, file.warnings)];
  }

  /** A first pass finds the file whole, and fetches the trailer that each record carries. */
  private *inBlocks(cutting: Cutting): Generator<ParseStep, unknown, unknown> {
    // Only a profile that asks for several records expects some to go on without the others.
    const file = yield* this.check({ ...cutting, skimsUnits: cutting !== UNASKED });
    if (file instanceof Rejection) return yield file;

    // What concerns the whole file is said once, on its first record that goes on.
    const warnings = [...file.warnings];
    if (cutting === UNASKED) warnings.push(cutIntoBlocks('`rows` or `each`'));
    const recordOf = (block: Block): ParsedRecord | RecordRejection =>
      this.errorsOf(block).length > 0
        ? new RecordRejection(this.errorsOf(block), undefined)
        : layoutRecord(this.format.format, treeOf(block, file.values), [...warnings.splice(0), ...block.warnings]);
    let count = 0;
    for (const blocks of this.pass(this.assembler(cutting))) {
      count += blocks.length;
      yield blocks.map(recordOf);
    }
    if (count > 0 || this.options.each !== undefined) return undefined;
    return yield [layoutRecord(this.format.format, file.values, warnings)];
  }

  private *check(cutting: Cutting | undefined): Generator<ParseStep, Block | Rejection, unknown> {
    const assembler = this.assembler(cutting);
    for (const warning of this.notes?.warnings ?? []) assembler.file.warn(warning);
    for (const blocks of this.pass(assembler)) {
      const errors = [assembler.file, ...blocks].map((block) => this.errorsOf(block)).find(({ length }) => length > 0);
      if (errors !== undefined) return new Rejection(errors);
      yield [];
    }
    return assembler.file;
  }

  private *pass(assembler: Assembler<Line>): Generator<Block[]> {
    const warn: Warn = (warning) => assembler.file.warn(warning);
    for (const lines of this.format.lines(this.content, this.notes, warn)) {
      const full: Block[] = [];
      for (const line of lines) {
        const block = assembler.add(line);
        if (block !== undefined) full.push(block);
      }
      yield full;
    }
    const last = assembler.end();
    yield last === undefined ? [] : [last];
  }

  private assembler(cutting: Cutting | undefined): Assembler<Line> {
    return new Assembler(this.layout, this.format, this.options.trimmed ?? false, cutting);
  }

  private errorsOf({ errors, warnings }: Block): readonly Fault[] {
    return this.options.strict ? [...errors, ...warnings] : errors;
  }
}
