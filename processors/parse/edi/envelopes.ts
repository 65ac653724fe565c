import { type Fault, FaultError, type Place, placed, quote } from '../../../schemas/fault.js';
import { RecordRejection } from '../../../schemas/processor.js';
import { CHARSET_HINT, decodeTape } from './charset.js';
import { checkControl, isSameReference, missingTrailer } from './control.js';
import type { DeclaredCharset, Headers } from './dialect.js';
import type { Grammar, Role } from './grammar.js';
import { MessageHeading } from './heading.js';
import type { Lexer } from './lexer.js';
import { MessageDraft, type Surroundings } from './message-draft.js';
import type { Override } from './override.js';
import type { Results } from './results.js';
import { field, type Tape } from './tape.js';

/** A trailer of more bytes than this may have swallowed a header. */
const USUAL_TRAILER_BYTES = 20;
const PACKAGE_HINT = 'It starts a package, which cannot be read. Ask the sender to send the object by itself.';

/** Follows the nesting of interchanges, groups and messages. It throws what rejects the whole document. */
export class Envelopes implements Surroundings {
  declared: DeclaredCharset | undefined;
  override: Override | undefined;

  private interchangeHeader: Tape = '';
  private groupHeader: Tape = '';
  private shared: Headers | undefined;
  /** Of each security header that is open, whether it is within a group. */
  private securities: boolean[] = [];
  private message: MessageDraft | undefined;
  private segments = 0;
  private groups = 0;
  private messages = 0;
  private lastNumber = 0;
  private groupedMessages = 0;
  private recordsBefore = 0;
  /** The open interchange has lost a header or trailer. */
  private isDamaged = false;
  private isAmongStrays = false;

  constructor(
    private readonly grammar: Grammar,
    private readonly lexer: Lexer,
    private readonly results: Results,
    readonly isUnicode: boolean,
    /** A first pass builds no records. */
    private readonly checkOnly: boolean,
  ) {
    this.chooseCharset('', '');
  }

  /** One object for all the messages that have the same ones. */
  get headers(): Headers {
    const { interchangeHeader, groupHeader } = this;
    return (this.shared ??= { interchangeHeader, groupHeader, isSecured: this.securities.length > 0 });
  }

  get isOpen(): boolean {
    return this.message !== undefined || this.interchangeHeader !== '' || this.groupHeader !== '';
  }

  /** Takes the segment that the lexer has just read. */
  accept(): void {
    const { message } = this;
    const role = this.grammar.roleOf(this.lexer.tag);
    this.segments++;
    if (!message) this.acceptOutsideMessage(role);
    else if (role === undefined || role === 'service' || role === 'report' || role === 'solitary') message.addSegment();
    else if (role !== 'message-trailer') this.breakOff(message, role);
    else {
      if (this.lexer.length - this.lexer.segmentStart > USUAL_TRAILER_BYTES) this.requireNoJoin(this.segmentText());
      message.addTrailer();
      this.finish(message);
    }
  }

  /** Takes segments of the open message that the lexer has stepped over. */
  countSkimmed(segments: number): void {
    this.segments += segments;
    if (this.message) this.message.origin.segments += segments;
  }

  /** Whether the segment just read, which lacks its terminator, closes all that is open with the whole reference. */
  isClosedByLastSegment(): boolean {
    const level = this.outermost();
    if (!level || this.grammar.roleOf(this.lexer.tag) !== `${level}-trailer`) return false;
    if (this.grammar.dialect.references === 'numbered') return field(this.segmentText(), 1) !== '';
    return field(this.segmentText(), 2) === this.referenceOf(level);
  }

  requireClosed(found: string, detail = ''): void {
    const level = this.outermost();
    if (!level) return;
    const { message, lexer } = this;
    const inside = message && { record: message.origin.record, segment: message.origin.segments };
    const place = { line: lexer.segmentLine, segment: this.segments, ...inside };
    const fault = missingTrailer(level, this.grammar.dialect[level], this.referenceOf(level), found, place);
    throw new FaultError({ ...fault, message: fault.message + detail });
  }

  private acceptOutsideMessage(role: Role | undefined): void {
    const { lexer, grammar } = this;
    const wasAmongStrays = this.isAmongStrays;
    this.isAmongStrays = false;
    const text = role === 'message-header' ? '' : this.segmentText();
    if (text !== '') this.requireNoJoin(text.slice(1));
    switch (role) {
      case 'message-header':
        this.openMessage();
        return;
      case 'solitary':
        this.finish(new MessageDraft(grammar, lexer, ++this.results.count));
        return;
      case 'interchange-header':
        this.openInterchange(text);
        break;
      case 'group-header':
        this.requireNoGroup();
        if (this.interchangeHeader === '') this.chooseCharset('', text);
        this.groupHeader = this.decodeHeader();
        this.groups++;
        this.groupedMessages = 0;
        break;
      case 'group-trailer':
        this.close('group', this.groupedMessages, 'messages');
        this.groupHeader = '';
        this.securities = this.securities.filter((isInGroup) => !isInGroup);
        if (this.interchangeHeader === '') this.chooseCharset('', '');
        break;
      case 'interchange-trailer':
        this.closeInterchange();
        break;
      case 'service':
        this.noteService(field(text, 0));
        break;
      case 'report':
        this.results.warnNext(this.strayFault());
        break;
      default:
        if (!wasAmongStrays) this.rejectStrays();
        this.isAmongStrays = true;
    }
    this.shared = undefined;
    lexer.rewind(0);
  }

  private openMessage(): void {
    const message = new MessageDraft(this.grammar, this.lexer, ++this.results.count);
    this.message = message;
    this.messages++;
    this.groupedMessages++;
    if (this.grammar.dialect.references !== 'numbered' || this.interchangeHeader === '') return;
    const number = Number(message.reference);
    const startsGroup = this.groupHeader !== '' && this.groupedMessages === 1 && number === 1;
    if (!startsGroup && number !== this.messages) message.expectNumber(this.lastNumber + 1);
    this.lastNumber = Number.isInteger(number) ? number : this.lastNumber + 1;
  }

  private noteService(tag: string): void {
    const { security } = this.grammar.dialect;
    if (tag === security?.trailer) this.securities.pop();
    else if (tag === security?.header) this.securities.push(this.groupHeader !== '');
  }

  private chooseCharset(interchange: Tape, group: Tape): void {
    this.override = this.grammar.overrideFor(interchange, group);
    this.lexer.pairing = this.isUnicode ? undefined : this.override?.pairing;
  }

  /** An interchange that was cut off and had the next one joined to it would give that one the wrong sender. */
  private requireNoJoin(text: Tape): void {
    const { signature, interchange } = this.grammar.dialect;
    if (!signature.test(text)) return;
    this.requireClosed(`the next ${interchange.header}`);
    throw new FaultError({ code: 'bad-header', message: 'a header is cut off by the next one', place: this.place() });
  }

  private breakOff(message: MessageDraft, role: Role): void {
    const tag = field(this.segmentText(), 0);
    if (role === 'interchange-header') this.requireClosed(`the next ${tag}`);
    this.requireNoJoin(this.lexer.tape.toString('latin1', 0, this.lexer.segmentStart));
    message.breakOff(tag);
    if (!this.checkOnly) this.results.add(message.abandon(this));
    this.message = undefined;
    this.isDamaged = true;
    this.lexer.keepLastSegment();
    this.acceptOutsideMessage(role);
  }

  private finish(message: MessageDraft): void {
    if (!this.checkOnly) this.results.add(message.finish(this));
    this.message = undefined;
    this.lexer.rewind(0);
  }

  private openInterchange(header: Tape): void {
    if (this.isOpen) this.requireClosed(`the next ${field(header, 0)}`);
    this.declared = this.grammar.dialect.charset(header);
    this.chooseCharset(header, '');
    this.interchangeHeader = this.lexer.firstHigh < 0 ? header : this.decodeHeader();
    this.groups = this.messages = this.lastNumber = 0;
    this.recordsBefore = this.results.count;
    this.isDamaged = false;
  }

  private closeInterchange(): void {
    this.requireNoGroup();
    const counts = this.grammar.dialect.interchangeCounts;
    if (counts === 'groups' || (counts !== 'messages' && this.groups > 0))
      this.close('interchange', this.groups, 'groups');
    else this.close('interchange', this.messages, 'messages');
    this.interchangeHeader = '';
    this.declared = undefined;
    this.securities = [];
    this.chooseCharset('', '');
  }

  private close(level: 'group' | 'interchange', count: number, unit: string): void {
    const wrapper = this.grammar.dialect[level];
    if ((level === 'group' ? this.groupHeader : this.interchangeHeader) === '') {
      const message = `${wrapper.trailer} has no ${wrapper.header} before it`;
      throw new FaultError({ code: 'missing-header', message, place: this.place() });
    }
    const { tape } = decodeTape(this.lexer, this);
    const reference = this.referenceOf(level);
    const sentReference = this.grammar.dialect.references === 'repeated' ? field(tape, 2) : undefined;
    const control = { sentCount: field(tape, 1), count, unit, sentReference, reference };
    if (this.isDamaged && sentReference !== undefined && !isSameReference(sentReference, reference)) {
      // One interchange was cut off and the next one joined to it: its messages would get the wrong sender.
      const found = `that of ${quote(sentReference)}`;
      throw new FaultError(missingTrailer(level, wrapper, reference, found, this.place()));
    }
    for (const fault of checkControl(level, wrapper, control, () => this.place())) {
      const isAllLost =
        level === 'interchange' && this.results.count === this.recordsBefore && Number(control.sentCount) > count;
      if (isAllLost) throw new FaultError(fault);
      this.results.warnLast(fault);
    }
  }

  private requireNoGroup(): void {
    if (this.groupHeader === '') return;
    const place = this.place();
    const { group } = this.grammar.dialect;
    throw new FaultError(missingTrailer('group', group, this.referenceOf('group'), place.tag ?? '', place));
  }

  /** A run of segments between messages is one rejected record: most likely a message that has lost its header. */
  private rejectStrays(): void {
    const fault = placed(this.strayFault(), { record: ++this.results.count });
    const envelope = new MessageHeading(this.grammar.dialect, this.headers, '');
    this.results.add(new RecordRejection([fault], envelope));
    this.isDamaged = true;
  }

  private strayFault(): Fault {
    const tag = field(this.segmentText(), 0);
    return {
      code: 'segment-outside-message',
      message: `${quote(tag)} is outside any message`,
      place: this.place(),
      hint: tag === 'UNO' ? PACKAGE_HINT : `Its ${this.grammar.dialect.message.header} may be missing.`,
    };
  }

  private decodeHeader(): Tape {
    const { tape, problem } = decodeTape(this.lexer, this);
    if (problem) {
      const fault = { code: problem.code, message: problem.message, place: this.place(), hint: CHARSET_HINT };
      if (problem.code === 'bad-character') throw new FaultError(fault);
      this.results.warnNext(fault);
    }
    return tape;
  }

  private outermost(): 'interchange' | 'group' | 'message' | undefined {
    return this.interchangeHeader ? 'interchange' : this.groupHeader ? 'group' : this.message && 'message';
  }

  private referenceOf(level: 'interchange' | 'group' | 'message'): string {
    if (level === 'message') return this.message?.reference ?? '';
    return field(level === 'group' ? this.groupHeader : this.interchangeHeader, this.grammar.dialect[level].reference);
  }

  private segmentText(): Tape {
    return this.lexer.tape.toString('latin1', this.lexer.segmentStart, this.lexer.length);
  }

  private place(): Place {
    const tag = this.lexer.tag ? field(this.segmentText(), 0) : undefined;
    return { line: this.lexer.segmentLine, segment: this.segments, ...(tag && { tag }) };
  }
}
