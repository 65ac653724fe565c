import type { Grammar } from './grammar.js';
import type { Lexer } from './lexer.js';
import { MOST_SEGMENT_BYTES } from './limits.js';
import { CR, isLineBreak, RELEASE, type Syntax } from './syntax.js';
import { isLetter, isTagByte, NO_TAG, packTag } from './tag.js';
import { ELEMENT } from './tape.js';

/**
 * Steps over the bodies of messages, for a pass that needs only their envelopes. It jumps from one terminator to the
 * next by the engine's own search, which is several times quicker than a loop over the bytes.
 */
export class Skimmer {
  private window: Buffer | undefined;
  /** The window, one character per byte. */
  private text = '';
  // The next of each, or the window's end. They are kept, since most documents have none to find.
  private nextCr = -1;
  private nextLf = -1;

  constructor(
    private readonly grammar: Grammar,
    private readonly lexer: Lexer,
  ) {}

  /**
   * Moves the lexer from a message's header to its trailer, and gives the number of segments between them. It does so
   * only if they are all plain data, and all in the window. Otherwise it gives 0, and leaves the message to the lexer.
   */
  skim(syntax: Syntax): number {
    const { lexer, grammar } = this;
    const { window } = lexer;
    // The charset of a header beyond ASCII depends on the whole message.
    if (lexer.pairing || lexer.firstHigh >= 0 || !syntax.isSimple || window.length > MOST_SEGMENT_BYTES) return 0;
    if (window !== this.window) this.look(window);
    const { meanings } = syntax;
    const { terminator } = syntax.delimiters;
    const { text } = this;
    let { position: at, line } = lexer;
    for (let segments = 0; ; segments++) {
      for (; at < text.length && isLineBreak(window[at]); at++) if (window[at] === CR || window[at - 1] !== CR) line++;
      if (at + 4 > text.length) return 0;
      const first = window[at] ?? 0;
      const second = window[at + 1] ?? 0;
      if (!isLetter(first) || !isTagByte(second)) return 0;
      if (grammar.mayBeSpecial(packTag(first, second, 0))) {
        const tag = shortTagAt(window, at, syntax);
        const role = grammar.roleOf(tag);
        if (role === 'message-trailer') {
          lexer.position = at;
          lexer.line = line;
          return segments;
        }
        if (tag === NO_TAG || role !== undefined || grammar.binaryTags.has(tag)) return 0;
      }

      let end = text.indexOf(terminator, at);
      while (end >= 0 && isReleased(window, end, meanings)) end = text.indexOf(terminator, end + 1);
      if (end < 0 || this.nextLineBreak(at) < end) return 0;
      at = end + 1;
    }
  }

  private look(window: Buffer): void {
    this.window = window;
    this.text = window.toString('latin1');
    this.nextCr = this.nextLf = -1;
  }

  private nextLineBreak(from: number): number {
    if (this.nextCr < from) this.nextCr = this.find('\r', from);
    if (this.nextLf < from) this.nextLf = this.find('\n', from);
    return Math.min(this.nextCr, this.nextLf);
  }

  private find(character: string, from: number): number {
    const at = this.text.indexOf(character, from);
    return at < 0 ? this.text.length : at;
  }
}

function isReleased(window: Buffer, at: number, meanings: Uint16Array): boolean {
  let from = at;
  while (meanings[window[from - 1] ?? 0] === RELEASE) from--;
  return (at - from) % 2 === 1;
}

/** A tag of two or three characters that its separator follows at once. The first two are known to fit. */
function shortTagAt(window: Buffer, at: number, { meanings, tagMark }: Syntax): number {
  const third = window[at + 2] ?? 0;
  const hasThird = isTagByte(third);
  const after = hasThird ? (window[at + 3] ?? 0) : third;
  if (tagMark < 0 ? meanings[after] !== ELEMENT : after !== tagMark) return NO_TAG;
  return packTag(window[at] ?? 0, window[at + 1] ?? 0, hasThird ? third : 0);
}
