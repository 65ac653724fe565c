import { FaultError, quote } from '../../../schemas/fault.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import { CONTROL_START } from './sniff.js';
import { DATA_LENGTH, type Version, VERSION_3, versionAt } from './versions.js';

/** A control or data record of a flat file. */
export interface FlatRecord {
  readonly text: string;
  readonly version: Version;
  readonly isControl: boolean;
  readonly line: number;
  /** No line break set it apart from the record before. */
  readonly isUnbroken: boolean;
  /** It is short and has no line break, so its end may be missing. */
  readonly isOpenEnded: boolean;
}

/** Enough for the longest record, and for the start of the next. */
const LOOKAHEAD = 1200;
/** The table name of a data record in version 3, which may be blank. */
const BLANK_TABLE = ' '.repeat(10);
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const BYTE_ORDER_MARK = 0xfeff;

/**
 * Cuts text into records. One ends at a line break, at its full length, or where the next file was joined to it,
 * whichever comes first. It throws for what shows that the file is cut off.
 */
export class FlatRecords {
  private text = '';
  private at = 0;
  private line = 1;
  private lastLine = 0;
  private version: Version | undefined;
  /** Every data record so far had its full length, and there was one. */
  private isPadded: boolean | undefined;
  private hasData = false;
  private readonly ahead = [new Finder('\n'), new Finder('\r')];
  private readonly joins = new Finder('EDI_DC');

  constructor(private readonly take: (record: FlatRecord) => void) {}

  write(piece: string): void {
    const kept = Math.max(0, this.at - BLANK_TABLE.length);
    this.text = this.text.slice(kept) + piece;
    this.at -= kept;
    this.cut(this.text.length - LOOKAHEAD);
  }

  close(): void {
    this.cut(this.text.length);
    if (!this.version) throw new FaultError(EMPTY_DOCUMENT);
    if (!this.hasData) this.cutOff('before the first data record of an IDoc');
  }

  private cut(until: number): void {
    const { text } = this;
    for (const finder of [...this.ahead, this.joins]) finder.reset();
    while (this.at < until) {
      const code = text.charCodeAt(this.at);
      if (code > SPACE && code !== BYTE_ORDER_MARK) this.cutRecord();
      else {
        if (code === CR || (code === LF && text.charCodeAt(this.at - 1) !== CR)) this.line++;
        this.at++;
      }
    }
  }

  private cutRecord(): void {
    const { text, line } = this;
    const control = versionAt(text, this.at);
    const version = (this.version = control ?? this.version ?? this.notIdoc());
    const lacksTable =
      !control && version === VERSION_3 && text.endsWith(BLANK_TABLE, this.at) && !text.startsWith('E', this.at);
    const start = lacksTable ? this.at - BLANK_TABLE.length : this.at;
    const full = start + (control ? version.controlLength : version.dataStart + DATA_LENGTH);
    let end = Math.min(full, text.length);
    for (const finder of this.ahead) end = Math.min(end, finder.next(text, this.at));
    const join = this.joinBefore(end);
    const isUnbroken = line === this.lastLine;
    const isOpenEnded = join < end || (end === text.length && end < full);
    end = join;

    if (control && this.lastLine > 0 && !this.hasData && isUnbroken)
      this.cutOff('within an IDoc, and another is joined to it');
    if (!control && isOpenEnded && (this.isPadded || isUnbroken || end - start < version.dataStart)) {
      this.cutOff('within a data record');
    }
    this.hasData = !control;
    this.isPadded = control ? this.isPadded || undefined : this.isPadded !== false && end === full;
    this.at = end;
    this.lastLine = line;
    const record = text.slice(start, end).replace(/\ufeff$/, '');
    this.take({ text: record, version, isControl: control !== undefined, line, isUnbroken, isOpenEnded });
  }

  /** Where a control record starts within this one, or else its end. */
  private joinBefore(end: number): number {
    const { text, joins } = this;
    for (let at = joins.next(text, this.at + 1); at < end; at = joins.next(text, at + 1)) {
      if (text.slice(at, at + 29).search(CONTROL_START) === 0) return at;
    }
    return end;
  }

  private notIdoc(): never {
    const found = quote(/^.{0,40}/.exec(this.text.slice(this.at))?.[0] ?? '');
    const message = `this is not a whole IDoc: it starts with ${found}, not with a control record (EDI_DC40 or EDI_DC)`;
    throw new FaultError({ code: 'missing-header', message, place: { line: this.line } });
  }

  private cutOff(where: string): never {
    const hint = 'Ask the sender to send it again.';
    throw new FaultError({
      code: 'cut-off',
      message: `the file is cut off ${where}`,
      place: { line: this.line },
      hint,
    });
  }
}

/** Finds a text again only once it has been passed, so that a file without it is searched once. */
class Finder {
  private found = -1;

  constructor(private readonly sought: string) {}

  reset(): void {
    this.found = -1;
  }

  next(text: string, from: number): number {
    if (this.found < from) {
      const at = text.indexOf(this.sought, from);
      this.found = at < 0 ? Infinity : at;
    }
    return this.found;
  }
}
