import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import { RecordRejection } from '../../../schemas/processor.js';
import { Envelopes } from './envelopes.js';
import { judgeGap, readGap } from './gap.js';
import type { Grammar } from './grammar.js';
import { inputOf } from './input.js';
import { Lexer } from './lexer.js';
import { HEADER_BYTES, MOST_STRAY_BYTES } from './limits.js';
import { Results } from './results.js';
import { Skimmer } from './skimmer.js';
import { isFiller, type Syntax } from './syntax.js';

/** One pass over a document. It throws a `FaultError` for what rejects the whole of it. */
export class Scanner {
  readonly results: Results;
  private readonly lexer: Lexer;
  private readonly envelopes: Envelopes;
  private readonly skimmer: Skimmer | undefined;
  private syntax: Syntax | undefined;
  /** Set from the moment that a header is found until its segment is read. */
  private headerSyntax: Syntax | undefined;

  constructor(
    private readonly grammar: Grammar,
    content: Content,
    checkOnly: boolean,
    /** Steps over the bodies of messages where it can, so that a record is good only for its envelope. */
    skims = checkOnly,
  ) {
    const { chunks, isUnicode } = inputOf(content, grammar.override);
    this.lexer = new Lexer(chunks[Symbol.iterator](), grammar.binaryTags);
    this.results = new Results(grammar.strict);
    this.envelopes = new Envelopes(grammar, this.lexer, this.results, isUnicode, checkOnly);
    this.skimmer = skims ? new Skimmer(grammar, this.lexer) : undefined;
  }

  /** Reads about one chunk, and tells whether there is more. Messages that start in it can be excepted from skimming. */
  step(inFull = false): boolean {
    const { lexer, envelopes } = this;
    lexer.refill();
    for (;;) {
      const syntax = this.headerSyntax ?? (envelopes.isOpen ? this.syntax : undefined);
      if (!syntax) {
        if (!this.findHeader()) return !lexer.ended;
        continue;
      }
      const lexed = lexer.next(syntax);
      if (lexed === 'starved') return true;
      // A last line needs no line break, if its reference shows that nothing of it is missing.
      const isWhole =
        lexed === 'segment' || (lexed === 'cut' && syntax.endsAtLineBreak && envelopes.isClosedByLastSegment());
      if (!isWhole) this.cutOff(lexed === 'cut' && envelopes.isClosedByLastSegment());
      this.headerSyntax = undefined;
      if (lexer.length > lexer.segmentStart + 1) envelopes.accept();
      else lexer.length = lexer.segmentStart;
      if (this.skimmer && !inFull && this.syntax && this.grammar.roleOf(lexer.tag) === 'message-header') {
        envelopes.countSkimmed(this.skimmer.skim(this.syntax));
      }
    }
  }

  close(): void {
    this.lexer.close();
  }

  private cutOff(lacksOnlyTerminator: boolean): never {
    const detail = lacksOnlyTerminator ? ', only one that lacks its segment terminator' : '';
    this.envelopes.requireClosed('the end of the document', detail);
    const place = { line: this.lexer.segmentLine };
    throw new FaultError({ code: 'bad-header', message: 'the document is cut off in a header', place });
  }

  /** Moves to the next header. False if the window holds none. */
  private findHeader(): boolean {
    const { lexer, results, syntax: previous } = this;
    const { dialect } = this.grammar;
    const { window } = lexer;
    let at = lexer.position;
    while (at < window.length && isFiller(window[at] ?? 0)) at++;
    lexer.advance(at);
    if (!lexer.ended && window.length - at <= MOST_STRAY_BYTES + HEADER_BYTES) return false;
    if (at === window.length) {
      if (previous) return false;
      throw new FaultError({ code: 'empty-document', message: 'the document is empty', place: {} });
    }

    const gap = readGap(dialect, window, at, previous);
    if (gap.text !== '') {
      const { harms, fault } = judgeGap(dialect, gap, previous, lexer.line);
      if (harms === 'document') throw new FaultError(fault);
      if (harms === 'nobody') results.warnNext(fault);
      else
        results.add(new RecordRejection([{ ...fault, place: { ...fault.place, record: ++results.count } }], undefined));
    }
    if (!gap.opening) return false;
    lexer.advance(gap.opening.start);
    this.syntax = gap.opening.syntax;
    this.headerSyntax = gap.opening.firstSyntax ?? gap.opening.syntax;
    return true;
  }
}
