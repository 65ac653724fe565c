import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import type { Partner } from '../../../schemas/partner.js';
import type { Envelope, Format } from '../../../schemas/record.js';
import { edifact } from './edifact-dialect.js';
import { Grammar } from './grammar.js';
import { ONE_PASS_BYTES } from './limits.js';
import { Scanner } from './scanner.js';
import { tradacoms } from './tradacoms-dialect.js';
import { x12 } from './x12-dialect.js';

/** A record's envelope, with no word on whether the record is sound. */
export interface Outlined {
  readonly envelope: Envelope | undefined;
}

/** Finds the envelopes that a parser without options would, but steps over what is in the messages. */
export class Outliner {
  private readonly grammars: ReadonlyMap<Format | undefined, Grammar>;

  constructor(partners: readonly Partner[] = []) {
    this.grammars = new Map(
      [edifact, x12, tradacoms].map((dialect) => [dialect.format, new Grammar(dialect, { partners })]),
    );
  }

  /** Undefined for a document that takes a parser: a large one, a damaged one, or one of another format. */
  outline(content: Content, format: Format | undefined): readonly Outlined[] | undefined {
    const grammar = this.grammars.get(format);
    if (!grammar || content.size > ONE_PASS_BYTES) return undefined;
    const scanner = new Scanner(grammar, content, false, true);
    try {
      while (scanner.step());
      return scanner.results.takeAll();
    } catch (error) {
      if (error instanceof FaultError) return undefined;
      throw error;
    } finally {
      scanner.close();
    }
  }
}
