import { type Content, slices } from '../../../schemas/content.js';
import { FaultError, Rejection } from '../../../schemas/fault.js';
import type { Parser, ParseStep } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import { rejectForeignFormat, SIGNATURE_BYTES } from '../unknown-format.js';
import { decodeRecord } from './decode.js';
import type { Dialect } from './dialect.js';
import { Grammar } from './grammar.js';
import { ONE_PASS_BYTES } from './limits.js';
import type { EdiOptions } from './options.js';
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

  read(content: Content): Iterable<ParseStep> {
    return content.size <= ONE_PASS_BYTES ? [this.readAtOnce(content)] : this.readInTwoPasses(content);
  }

  *readUnchecked(content: Content): Iterable<ParseStep> {
    const scanner = new Scanner(this.grammar, inShortChunks(content), false);
    try {
      while (scanner.step()) yield scanner.results.take();
      yield scanner.results.takeAll();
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

  private *readInTwoPasses(content: Content): Iterable<ParseStep> {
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
    yield* this.readUnchecked(content);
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
