import { FaultError } from '../../../schemas/fault.js';
import { MOST_SEGMENT_BYTES } from './limits.js';
import type { Pairing } from './override.js';
import { CR, END, isFiller, isLineBreak, LINE_BREAK, NOT_ASCII, RELEASE, type Syntax, WIDE } from './syntax.js';
import { NO_TAG, readMarkedTag, readTag } from './tag.js';
import { ELEMENT, TERMINATOR } from './tape.js';

/** `starved` asks for {@link Lexer.refill}; `cut` is a last segment without its terminator. */
export type Lexed = 'segment' | 'starved' | 'cut' | 'end';

const EMPTY = Buffer.alloc(0);
const ASTERISK = 0x2a;
/** In place of a lead byte: the byte in hand ends a character, and so cannot begin one. */
const TRAIL = -1;
const MOST_SPARE_BYTES = 4 << 20;
/** Handed from one lexer to the next, so that a small document allocates no buffer. */
let spare: Buffer = EMPTY;

/**
 * Copies segments from a window on the document onto a tape. A byte beyond ASCII is written as if it were Latin-1,
 * which loses nothing, and is put right once the whole message shows its charset. A segment that runs past the
 * window is read again from its start; the window then doubles, which keeps the time linear.
 */
export class Lexer {
  window: Buffer = EMPTY;
  position = 0;
  line = 1;
  /** The window reaches the end of the document. */
  ended = false;
  /** Set while the charset is one of several bytes to a character. */
  pairing: Pairing | undefined;

  tape: Buffer = spare;
  length = 0;
  /** The tape's offset of the first byte beyond ASCII, or -1. */
  firstHigh = -1;
  /** One of those is from 0x80 to 0x9f, where ISO 8859 has no letters. */
  hasHighControl = false;
  /** The tape's offsets at which raw bytes start and end, in pairs. */
  binaries: number[] = [];

  // The segment that was last read.
  tag = NO_TAG;
  segmentStart = 0;
  segmentLine = 1;
  flaw: 'needless-release' | 'bad-binary-length' | undefined;

  /** A line within it starts like a segment. */
  holdsTaggedLine = false;

  constructor(
    private readonly chunks: Iterator<Buffer>,
    private readonly binaryTags: ReadonlyMap<number, number>,
  ) {
    spare = EMPTY;
  }

  close(): void {
    if (this.tape.length <= MOST_SPARE_BYTES) spare = this.tape;
    this.tape = EMPTY;
    if (!this.ended) this.chunks.return?.();
  }

  /** Empties the tape from an offset on. */
  rewind(length: number): void {
    this.length = length;
    if (this.firstHigh >= length) this.firstHigh = -1;
    if (this.firstHigh < 0) this.hasHighControl = false;
    if (this.binaries.length > 0) this.binaries = [];
  }

  /** Moves the segment that was last read to the start of the tape. */
  keepLastSegment(): void {
    const length = this.tape.copy(this.tape, 0, this.segmentStart, this.length);
    this.rewind(0);
    for (this.segmentStart = 0; this.length < length; this.length++) {
      const byte = this.tape[this.length] ?? 0;
      if (byte !== 0xc2 && byte !== 0xc3) continue;
      if (this.firstHigh < 0) this.firstHigh = this.length;
      if (byte === 0xc2 && (this.tape[this.length + 1] ?? 0) < 0xa0) this.hasHighControl = true;
    }
  }

  refill(): void {
    // One byte is kept behind the position, to tell the LF of a CRLF.
    const from = Math.max(0, this.position - 1);
    const pieces = this.window.length > from ? [from === 0 ? this.window : this.window.subarray(from)] : [];
    for (let wanted = Math.max(1, this.window.length - from); wanted > 0 && !this.ended;) {
      const next = this.chunks.next();
      if (next.done) this.ended = true;
      else wanted -= (pieces[pieces.length] = next.value).length;
    }
    this.window = pieces.length === 1 ? (pieces[0] ?? EMPTY) : Buffer.concat(pieces);
    this.position -= from;
  }

  /** Moves on without reading, but counts the lines. */
  advance(to: number): void {
    for (; this.position < to; this.position++) if (this.startsLine(this.position)) this.line++;
  }

  next(syntax: Syntax): Lexed {
    const { window } = this;
    const { meanings } = syntax;
    for (; this.position < window.length; this.position++) {
      const byte = window[this.position] ?? 0;
      if (byte >= 0x41 && byte <= 0x5a) break;
      const meaning = meanings[byte];
      if (meaning === LINE_BREAK) this.line += this.startsLine(this.position) ? 1 : 0;
      else if (meaning !== END && !(isFiller(byte) && (meaning === byte || meaning === NOT_ASCII))) break;
    }
    if (this.position === window.length) return this.ended ? 'end' : 'starved';

    const { position, line, length, firstHigh, hasHighControl } = this;
    this.reserve(2 * (window.length - position) + 4);
    this.segmentStart = length;
    this.segmentLine = line;
    this.flaw = undefined;
    this.holdsTaggedLine = false;
    let whole = this.copyPlain(meanings) || this.copy(syntax, TERMINATOR + 1);
    this.tape[this.length++] = TERMINATOR;
    this.tag = syntax.tagMark < 0 ? readTag(this.tape, length) : readMarkedTag(this.tape, length, syntax.tagMark);
    if (whole && this.binaryTags.size > 0 && this.binaryTags.has(this.tag)) {
      this.restore(position, line, length, firstHigh, hasHighControl);
      whole = this.copyBinary(syntax, this.binaryTags.get(this.tag) ?? 0);
    }
    if (this.position - position > MOST_SEGMENT_BYTES) throw segmentTooLarge(line);
    if (whole) return 'segment';
    if (this.ended) return 'cut';
    this.restore(position, line, length, firstHigh, hasHighControl);
    return 'starved';
  }

  /** Copies the bytes that need no thought, which are nearly all. True if they reach the terminator. */
  private copyPlain(meanings: Uint16Array): boolean {
    const { window, tape, position } = this;
    const shift = this.length - position;
    const end = window.length;
    let at = position;
    let meaning = 0;
    for (; at < end; at++) {
      meaning = meanings[window[at] ?? 0] ?? 0;
      if (meaning > 0xff) break;
      tape[at + shift] = meaning;
    }
    this.length = at + shift;
    this.position = meaning === END ? at + 1 : at;
    return meaning === END;
  }

  /** Copies up to the terminator, or through the next separator if `stop` is one. False if the window ends first. */
  private copy(syntax: Syntax, stop: number): boolean {
    const { window, tape, pairing } = this;
    const { meanings } = syntax;
    const end = window.length;
    let at = this.position;
    let length = this.length;
    let released = false;
    let whole = false;
    let lead = 0;
    while (at < end) {
      const byte = window[at++] ?? 0;
      let meaning = meanings[byte] ?? 0;
      if (lead !== 0 && meaning !== LINE_BREAK) {
        const isTrail = pairing?.(lead, byte);
        if (isTrail) meaning = byte < 0x80 ? byte : NOT_ASCII;
        lead = isTrail && byte >= 0x80 ? TRAIL : 0;
      }
      if (meaning < stop && !released) {
        tape[length++] = meaning;
        continue;
      }
      if (meaning === LINE_BREAK) {
        if (this.startsLine(at - 1)) this.line++;
        if (!syntax.endsAtLineBreak) {
          this.holdsTaggedLine ||= syntax.startsSegment(window, at);
          continue;
        }
        if (released) this.flaw = 'needless-release';
        whole = true;
        break;
      }
      if (meaning === WIDE) {
        const wide = syntax.wideAt(window, at - 1);
        meaning = wide?.meaning ?? NOT_ASCII;
        if (wide && !released) for (; at < wide.end; at++) if (this.startsLine(at)) this.line++;
      }
      if (released) {
        // Many senders release the asterisk in every syntax version.
        const isText = meaning === byte && byte !== ASTERISK && byte !== syntax.tagMark;
        if (isText || meaning === NOT_ASCII) this.flaw = 'needless-release';
        meaning = byte < 0x80 ? byte : NOT_ASCII;
        released = false;
      }
      if (meaning === RELEASE) released = true;
      else if (meaning === NOT_ASCII) {
        if (this.firstHigh < 0) this.firstHigh = length;
        if (byte < 0xa0) this.hasHighControl = true;
        if (pairing) lead = lead === TRAIL ? 0 : byte;
        tape[length++] = 0xc0 | (byte >> 6);
        tape[length++] = byte & 0xbf;
      } else {
        if (meaning !== END) tape[length++] = meaning;
        whole = meaning >= stop;
        if (whole) break;
      }
    }
    this.position = at;
    this.length = length;
    return whole;
  }

  /** Reads a segment whose last element is raw bytes. If their number is wrong, it is read as text, and flawed. */
  private copyBinary(syntax: Syntax, countElement: number): boolean {
    const { position, line, length, firstHigh, hasHighControl, window, tape } = this;
    let count = '';
    for (let element = 0; element <= countElement; element++) {
      const from = this.length;
      const separated = this.copy(syntax, ELEMENT) && this.length > from && tape[this.length - 1] === ELEMENT;
      count = separated ? tape.toString('latin1', from, this.length - 1) : '';
      if (!separated) break;
    }
    const end = /^\d+$/.test(count) && Number(count) <= MOST_SEGMENT_BYTES ? this.position + Number(count) : -1;
    let next = end;
    while (!syntax.endsAtLineBreak && isLineBreak(window[next])) next++;
    if (end >= 0 && next + 16 > window.length && !this.ended) return false;

    if (end >= 0 && syntax.isTerminator(window, next)) {
      this.binaries.push(this.length);
      this.length += tape.write(window.toString('latin1', this.position, end), this.length);
      this.binaries.push(this.length);
      this.advance(end);
    } else {
      this.restore(position, line, length, firstHigh, hasHighControl);
      this.flaw = 'bad-binary-length';
    }
    const whole = this.copy(syntax, TERMINATOR + 1);
    tape[this.length++] = TERMINATOR;
    return whole;
  }

  private startsLine(at: number): boolean {
    const byte = this.window[at];
    return byte === CR || (isLineBreak(byte) && (at === 0 || this.window[at - 1] !== CR));
  }

  private reserve(bytes: number): void {
    if (this.length + bytes <= this.tape.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * this.length + bytes + 4096);
    this.tape.copy(larger, 0, 0, this.length);
    this.tape = larger;
  }

  private restore(position: number, line: number, length: number, firstHigh: number, hasHighControl: boolean): void {
    this.position = position;
    this.line = line;
    this.length = length;
    this.firstHigh = firstHigh;
    this.hasHighControl = hasHighControl;
  }
}

function segmentTooLarge(line: number): FaultError {
  return new FaultError({
    code: 'segment-too-large',
    message: `a segment is longer than the limit of ${MOST_SEGMENT_BYTES / 1e6} MB`,
    place: { line },
    hint: 'Check that the segments end with the terminator that the header names.',
  });
}
