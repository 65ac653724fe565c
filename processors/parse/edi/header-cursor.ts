import { HEADER_BYTES } from './limits.js';
import { isLineBreak } from './syntax.js';

/** Reads a header character by character, before its delimiters are known. It steps over line breaks. */
export class HeaderCursor {
  /** Where the character that was last read starts. */
  start: number;
  /** Whether a line break came before that character. */
  afterLineBreak = false;
  private readonly end: number;

  constructor(
    private readonly bytes: Buffer,
    public position: number,
  ) {
    this.start = position;
    this.end = Math.min(bytes.length, position + HEADER_BYTES);
  }

  /** The next byte, or all the bytes of a UTF-8 character, as one character per byte; `''` at the end. */
  next(): string {
    const from = this.position;
    const lead = this.nextByte();
    this.start = lead < 0 ? this.position : this.position - 1;
    this.afterLineBreak = this.start > from;
    if (lead < 0) return '';
    let character = String.fromCharCode(lead);
    if (lead < 0xc2 || lead > 0xf4) return character;
    for (let left = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3; left > 0; left--) {
      const byte = this.nextByte();
      if (byte >> 6 !== 2) {
        this.position = this.start + 1;
        return String.fromCharCode(lead);
      }
      character += String.fromCharCode(byte);
    }
    return character;
  }

  /** The next character that is not a space or an indenting tab. */
  nextVisible(): string {
    let broken = false;
    for (;;) {
      const character = this.next();
      broken ||= this.afterLineBreak;
      this.afterLineBreak = broken;
      if (character !== ' ' && !(broken && character === '\t')) return character;
    }
  }

  /** Steps over the text if it comes next. */
  take(text: string): boolean {
    const from = this.position;
    for (let index = 0; index < text.length; index++) {
      if (this.nextByte() === text.charCodeAt(index)) continue;
      this.position = from;
      return false;
    }
    return true;
  }

  /** Steps over spaces and line breaks. */
  skipBlanks(): void {
    this.nextVisible();
    this.position = this.start;
  }

  /** What comes next, without line breaks. */
  peek(length: number): string {
    const from = this.position;
    let text = '';
    for (let byte; text.length < length && (byte = this.nextByte()) >= 0;) text += String.fromCharCode(byte);
    this.position = from;
    return text;
  }

  private nextByte(): number {
    while (this.position < this.end) {
      const byte = this.bytes[this.position++] ?? 0;
      if (!isLineBreak(byte)) return byte;
    }
    return -1;
  }
}

/** Letters, digits and the space are data in every dialect. */
export function canDelimit(character: string): boolean {
  if (character === '' || character === ' ') return false;
  const code = character.charCodeAt(0);
  const letter = code | 0x20;
  return !(code >= 0x30 && code <= 0x39) && !(letter >= 0x61 && letter <= 0x7a);
}
