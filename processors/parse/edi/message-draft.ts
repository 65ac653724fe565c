import { type Fault, type Place, quote } from '../../../schemas/fault.js';
import { RecordRejection } from '../../../schemas/processor.js';
import { CHARSET_HINT, type CharsetEvidence, decodeTape } from './charset.js';
import { checkControl, missingTrailer } from './control.js';
import type { Discrepancy, Headers } from './dialect.js';
import type { Grammar } from './grammar.js';
import { MessageHeading } from './heading.js';
import type { Lexer } from './lexer.js';
import { MOST_MESSAGE_BYTES } from './limits.js';
import { LoopWatch, type Stranding } from './loop-watch.js';
import { Origin } from './origin.js';
import { EdiRecord } from './record.js';
import { LONG_TAGS, NO_TAG } from './tag.js';
import { field, TERMINATOR, TERMINATOR_TEXT, textAt } from './tape.js';

/** What a message takes from its envelope. */
export interface Surroundings extends CharsetEvidence {
  readonly headers: Headers;
}

const FLAWS = {
  'bad-binary-length': 'the binary data does not have the length that the segment states',
  'needless-release': 'a release character stands before no delimiter, and is left out',
};

/** The message that is being read. It starts at the start of the lexer's tape. */
export class MessageDraft {
  readonly origin: Origin;
  readonly errors: Fault[] = [];
  private readonly warnings: Fault[] = [];
  private readonly headerLength: number;
  private readonly watch: LoopWatch | undefined;
  private hasTrailer = false;
  private isTooLarge = false;
  // Harmless by themselves, but a wrong count shows that a terminator was misread there.
  private longTag: Fault | undefined;
  private taggedLine: number | undefined;

  constructor(
    private readonly grammar: Grammar,
    private readonly lexer: Lexer,
    record: number,
  ) {
    this.origin = new Origin(record, lexer.segmentLine);
    this.headerLength = lexer.length;
    this.watch = grammar.loopStates && new LoopWatch(grammar.loopStates);
    if (lexer.flaw) this.noteFlaw();
  }

  addSegment(): void {
    const { lexer } = this;
    if (this.isTooLarge) {
      lexer.rewind(this.headerLength);
      return;
    }
    this.origin.addSegment(lexer.segmentLine);
    this.watch?.see(lexer.tag, this.origin.segments);
    if (lexer.tag === NO_TAG || lexer.flaw) this.noteFlaw();
    if (lexer.tag >= LONG_TAGS) this.longTag ??= this.badTag();
    if (lexer.holdsTaggedLine) this.taggedLine ??= this.origin.segments;
    if (lexer.length > MOST_MESSAGE_BYTES) {
      const message = `the message is larger than the limit of ${MOST_MESSAGE_BYTES / 1e6} MB`;
      this.errors.push({ code: 'message-too-large', message, place: this.placeOf(0) });
      this.isTooLarge = true;
      lexer.rewind(this.headerLength);
    }
  }

  addTrailer(): void {
    this.addSegment();
    this.hasTrailer = true;
  }

  get reference(): string {
    const header = this.lexer.tape.toString('latin1', 0, this.headerLength);
    return field(header, this.grammar.dialect.message.reference);
  }

  /** For a dialect that numbers its messages. */
  expectNumber(expected: number): void {
    const { header } = this.grammar.dialect.message;
    const message = `${header} has the number ${quote(this.reference)}, but ${expected} is next`;
    const place = { ...this.place(1, header), element: '1' };
    if (Number(this.reference) !== expected) this.warnings.push({ code: 'message-reference-mismatch', message, place });
  }

  /** The segment that was last read belongs to something else. */
  breakOff(found: string): void {
    const place = { line: this.lexer.segmentLine, record: this.origin.record, segment: this.origin.segments + 1 };
    this.errors.push(missingTrailer('message', this.grammar.dialect.message, this.reference, found, place));
  }

  /** The message as a rejection, from its header alone. It leaves the tape as it is. */
  abandon({ headers }: Surroundings): RecordRejection {
    const header = this.lexer.tape.toString('latin1', 0, this.headerLength);
    return new RecordRejection(this.errors, new MessageHeading(this.grammar.dialect, headers, header));
  }

  finish(surroundings: Surroundings): EdiRecord | RecordRejection {
    const { grammar, errors, warnings, origin } = this;
    const { dialect } = grammar;
    const { tape, problem } = decodeTape(this.lexer, surroundings);
    if (problem) {
      const fault = { code: problem.code, message: problem.message, place: this.placeOf(problem.offset) };
      (problem.code === 'bad-character' ? errors : warnings).push({ ...fault, hint: CHARSET_HINT });
    }
    const heading = new MessageHeading(dialect, surroundings.headers, tape);
    if (this.hasTrailer && errors.length === 0) {
      const trailer = tape.lastIndexOf(TERMINATOR_TEXT, tape.length - 2) + 1;
      const control = {
        sentCount: field(tape, 1, 1, trailer),
        count: origin.segments,
        unit: 'segments',
        sentReference: dialect.references === 'repeated' ? field(tape, 2, 1, trailer) : undefined,
        reference: heading.reference,
      };
      const place = (): Place => this.place(origin.segments, dialect.message.trailer);
      for (const fault of checkControl('message', dialect.message, control, place)) warnings.push(fault);
      this.explainCount(Number(control.sentCount));
      const discrepancy = dialect.reconcile?.(surroundings.headers.interchangeHeader, tape);
      if (discrepancy) warnings.push(this.discrepancyFault(discrepancy));
      if (this.watch?.found) warnings.push(this.strandingFault(this.watch.found));
    }
    if (grammar.strict) errors.push(...warnings);
    if (errors.length > 0) return new RecordRejection(errors, heading);
    return new EdiRecord(dialect.format, heading, warnings, tape, grammar.loops, origin);
  }

  private discrepancyFault({ message, segment, tag, element }: Discrepancy): Fault {
    const place = { ...this.place(segment, tag), element: String(element) };
    return { code: 'interchange-reference-mismatch', message, place };
  }

  private strandingFault({ loop, segment, tag, endedAt }: Stranding): Fault {
    let start = 0;
    for (let number = 1; number < endedAt; number++) start = this.lexer.tape.indexOf(TERMINATOR, start) + 1;
    const ender = this.tagAt(start);
    const cause =
      endedAt === segment ? 'the inner loop that holds it is not open' : `the ${ender} before it ended the loop`;
    return {
      code: 'segment-outside-loop',
      message: `${tag} is left out of the loop ${loop}, since ${cause}`,
      place: this.place(segment, tag),
      hint: `Add ${ender} to the \`holds\` of ${loop}, or of a loop inside it.`,
    };
  }

  private explainCount(sent: number): void {
    const { origin, longTag, taggedLine } = this;
    if (longTag && sent < origin.segments) this.errors.push(longTag);
    if (taggedLine !== undefined && sent > origin.segments && origin.hasSegmentPerLine) {
      const message = 'a line has no segment terminator, so the next one would be read as part of it';
      this.errors.push({ code: 'missing-terminator', message, place: this.place(taggedLine, undefined) });
    }
  }

  /** Each kind is reported once, so that the faults of a message stay few. */
  private noteFlaw(): void {
    const { tag, flaw, segmentStart } = this.lexer;
    const code = tag === NO_TAG || !flaw ? 'bad-tag' : flaw;
    const faults = code === 'needless-release' ? this.warnings : this.errors;
    if (faults.some((fault) => fault.code === code)) return;
    const place = this.place(this.origin.segments, this.tagAt(segmentStart));
    faults.push(code === 'bad-tag' ? this.badTag() : { code, message: FLAWS[code], place });
  }

  private badTag(): Fault {
    return {
      code: 'bad-tag',
      message: `a segment starts with ${quote(this.tagAt(this.lexer.segmentStart))}, which is not a tag`,
      place: this.place(this.origin.segments, undefined),
      hint: 'The value before it may hold a segment terminator as text.',
    };
  }

  private tagAt(start: number): string {
    const { tape } = this.lexer;
    return textAt(tape.toString('latin1', start, tape.indexOf(TERMINATOR, start) + 1), 0) ?? '';
  }

  private placeOf(offset: number): Place {
    const { tape } = this.lexer;
    let segment = 1;
    let start = 0;
    for (let at = 0; at < offset; at++) {
      if (tape[at] !== TERMINATOR) continue;
      segment++;
      start = at + 1;
    }
    return this.place(segment, this.tagAt(start).slice(0, 3));
  }

  private place(segment: number, tag: string | undefined): Place {
    return { line: this.origin.lineOf(segment), record: this.origin.record, segment, ...(tag && { tag }) };
  }
}
