import { codePages, UTF8 } from '../text/encodings.js';

/** How many positions a character takes. */
export type Width = (character: string) => number;

const SURROGATE = /[\uD800-\uDFFF]/;
const BEYOND_ASCII = /[\u0080-\uFFFF]/;

/** For layouts that count bytes. The encoding must be one that writes ASCII as it is. */
export function byteWidth(encoding: string): Width {
  if (encoding === UTF8) return (character) => Buffer.byteLength(character);
  const widths = new Map<string, number>();
  return (character) => {
    const width = widths.get(character) ?? codePages().encode(character, encoding).length;
    widths.set(character, width);
    return width;
  };
}

/** A line's text by position, from 0. A position is a code point, unless a {@link Width} says otherwise. */
export class PositionedText {
  readonly length: number;
  /** The index in the text of each position, or -1 inside a character. Most lines need none. */
  private readonly indexes: number[] | undefined;

  constructor(
    readonly text: string,
    width?: Width,
  ) {
    if ((width === undefined ? SURROGATE : BEYOND_ASCII).test(text)) {
      this.indexes = [];
      let index = 0;
      for (const character of text) {
        this.indexes.push(index);
        for (let more = (width?.(character) ?? 1) - 1; more > 0; more--) this.indexes.push(-1);
        index += character.length;
      }
    }
    this.length = this.indexes?.length ?? text.length;
  }

  /** Undefined if either end falls inside a character. */
  slice(from: number, to: number): string | undefined {
    const { text, indexes } = this;
    if (indexes === undefined) return text.slice(from, to);
    const [start = text.length, end = text.length] = [indexes[from], indexes[to]];
    return start === -1 || end === -1 ? undefined : text.slice(start, end);
  }
}
