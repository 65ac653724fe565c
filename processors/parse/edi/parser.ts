import { type Content, slices } from '../../../schemas/content.js';
import { FaultError, Rejection } from '../../../schemas/fault.js';
import type { Parser, ParseStep, WantsStep } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import { rejectForeignFormat, SIGNATURE_BYTES } from '../unknown-format.js';
import { decodeRecord } from './decode.js';
import type { Dialect } from './dialect.js';
import { Grammar } from './grammar.js';
import { ONE_PASS_BYTES } from './limits.js';
import type { EdiOptions } from './options.js';
import type { Result } from './results.js';
import { Scanner } from './scanner.js';
import { EdiVocabulary } from './vocabulary.js';

/** So few records are in a step that they, and what is made of them, die young. */
const STEP_BYTES = 1 << 16;

/** Gives no record before the whole document is known to be complete. */
export class EdiParser implements Parser {
  readonly vocabulary: EdiVocabulary;
  private readonly grammar: Grammar;

  constructor(dialect: Dialect, options: EdiOptions = {}) {
    this.grammar = new Grammar(dialect, options);
    this.vocabulary = new EdiVocabulary(dialect, options.loops ?? {});
  }

  read(content: Content, _notes?: BlockNotes, wants?: WantsStep): Iterable<ParseStep> {
    return content.size <= ONE_PASS_BYTES ? [this.readAtOnce(content)] : this.readInTwoPasses(content, wants);
  }

  /** A step holds the records that start in one chunk, so that it is known to be wanted before they are read. */
  *readUnchecked(content: Content, wants?: WantsStep): Iterable<ParseStep> {
    const scanner = new Scanner(this.grammar, inShortChunks(content), false, wants !== undefined);
    const { results } = scanner;
    /** How many records are in each step that has begun, and is not given yet. */
    const sizes: number[] = [];
    let ready: Result[] = [];
    try {
      for (let step = 0, hasMore = true; hasMore;) {
        const before = results.count;
        hasMore = scanner.step(wants?.(step));
        ready = ready.concat(hasMore ? results.take() : results.takeAll());
        if (results.count === before) yield [];
        else {
          sizes.push(results.count - before);
          step++;
        }
        while (ready.length >= (sizes[0] ?? Infinity)) yield ready.splice(0, sizes.shift());
      }
      if (ready.length > 0 || sizes.length > 0) throw new Error('the scanner has miscounted its records');
    } finally {
      scanner.close();
    }
  }

  decode(json: string): ParsedRecord {
    return decodeRecord(json, this.grammar);
  }

  private readAtOnce(content: Content): ParseStep {
    const scanner = new Scanner(this.grammar, content, false);
    try {
      while (scanner.step());
      return scanner.results.takeAll();
    } catch (error) {
      return rejectionOf(error, content);
    } finally {
      scanner.close();
    }
  }

  private *readInTwoPasses(content: Content, wants: WantsStep | undefined): Iterable<ParseStep> {
    const check = new Scanner(this.grammar, content, true);
    try {
      while (check.step()) {
        check.results.take();
        yield [];
      }
    } catch (error) {
      yield rejectionOf(error, content);
      return;
    } finally {
      check.close();
    }

    // A fault can be thrown from here on only if the bytes have changed, which is no fault of the document.
    yield* this.readUnchecked(content, wants);
  }
}

function inShortChunks(content: Content): Content {
  const slice = (start: number, end: number): Buffer => content.slice(start, end);
  return { size: content.size, slice, chunks: () => slices(content, STEP_BYTES) };
}

function rejectionOf(error: unknown, content: Content): Rejection {
  if (!(error instanceof FaultError)) throw error;
  const foreign = error.fault.code === 'not-edi' ? rejectForeignFormat(content.slice(0, SIGNATURE_BYTES)) : undefined;
  return foreign ?? new Rejection([error.fault]);
}
