import type { Piece } from './extraction.js';

/** As shares of the font size. The narrowest letters are wider than the offset of doubled text. */
const WORD_GAP = 0.12;
const DOUBLING_OFFSET = 0.1;
const MOST_KERNING = 0.3;

const RIGHT_TO_LEFT = /[\u0590-\u065F\u066E-\u06EF\u06FA-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC]/;
const LIGATURES_AND_SHAPES = /[\uFB00-\uFDFF\uFE70-\uFEFC]/g;
/** TeX draws an accent, steps back and draws its letter. */
const ACCENTS: Record<string, string> = {
  '¨': '\u0308',
  '´': '\u0301',
  '`': '\u0300',
  ˆ: '\u0302',
  '˜': '\u0303',
  ˇ: '\u030C',
};

/** A piece, and whether there is a blank to its left. */
interface Run {
  text: string;
  readonly isSpaced: boolean;
}

/** The pieces on one baseline in reading order, with one blank for each gap. */
export function lineText(pieces: readonly Piece[]): string {
  const runs = runsOf(pieces);
  const visual = runs.flatMap(({ text, isSpaced }) => (isSpaced ? [' ', text] : [text]));
  return (visual.some((text) => RIGHT_TO_LEFT.test(text)) ? inReadingOrder(visual) : visual)
    .join('')
    .replace(LIGATURES_AND_SHAPES, (shape) => shape.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .replace(/[\p{Cc}\p{Cs}]/gu, '\uFFFD')
    .trim()
    .normalize();
}

function runsOf(pieces: readonly Piece[]): Run[] {
  const runs: Run[] = [];
  let last: Piece | undefined;
  let doubled = 0;
  for (const piece of pieces.toSorted((one, other) => one.x - other.x || one.length - other.length)) {
    const run = runs.at(-1);
    if (last === undefined || run === undefined) {
      runs.push({ text: piece.text, isSpaced: false });
    } else {
      const size = Math.min(last.size, piece.size);
      const gap = (piece.x - last.x - last.length) / size;
      if (gap < -DOUBLING_OFFSET && isRepeatedIn(last, piece)) continue;
      doubled = gap < -DOUBLING_OFFSET ? doubledLength(last, piece, doubled > 0) : 0;
      const accent = gap < -DOUBLING_OFFSET ? ACCENTS[run.text.slice(-1)] : undefined;
      if (doubled > 0) {
        run.text += piece.text.slice(doubled);
      } else if (accent !== undefined) {
        run.text = run.text.slice(0, -1) + piece.text.replace(/^./u, (letter) => letter.replace('ı', 'i') + accent);
      } else {
        // Two texts that run into each other stay two words.
        const collides = gap < -MOST_KERNING && !/^\p{M}/u.test(piece.text);
        runs.push({ text: piece.text, isSpaced: gap > WORD_GAP || collides });
      }
    }
    last = piece;
  }
  return runs;
}

/** Whether `piece` only draws again some words of `last`, at about their place. */
function isRepeatedIn(last: Piece, piece: Piece): boolean {
  const slack = DOUBLING_OFFSET * last.size;
  if (piece.x + piece.length > last.x + last.length + slack) return false;
  const expected = ((piece.x - last.x) / last.length) * last.text.length;
  const leeway = 0.5 + 0.2 * Math.min(expected, last.text.length - expected);
  const found = last.text.indexOf(piece.text, Math.ceil(expected - leeway));
  return found >= 0 && found <= expected + leeway;
}

/** Bold is faked by drawing text twice, whole or letter by letter. This is how much of `piece` was drawn already. */
function doubledLength(last: Piece, piece: Piece, wasDoubled: boolean): number {
  if (piece.x - last.x <= DOUBLING_OFFSET * last.size && piece.text.startsWith(last.text)) return last.text.length;
  // Letter by letter, a piece is the second copy of one letter and the first of the next.
  if (!wasDoubled && !/^\S ?\S$/.test(piece.text)) return 0;
  const overlap = (last.x + last.length - piece.x) / last.size;
  return overlap > 0.15 && overlap < 1.1 && last.text.at(-1) === piece.text[0] ? 1 : 0;
}

/** Each piece is in reading order already, but they stand from left to right. */
function inReadingOrder(visual: readonly string[]): string[] {
  const isBackward = (text: string): boolean => RIGHT_TO_LEFT.test(text);
  const isForward = (text: string): boolean => !isBackward(text) && /\p{L}/u.test(text);
  const count = (test: (text: string) => boolean): number => visual.filter(test).join('').length;
  return count(isBackward) > count(isForward)
    ? turnStretches(visual.toReversed(), (text) => !isBackward(text) && /[\p{L}\p{N}]/u.test(text), isBackward)
    : turnStretches(visual, isBackward, isForward);
}

/** Reverses each stretch that begins and ends with a piece that runs against the line. */
function turnStretches(
  texts: readonly string[],
  isAgainst: (text: string) => boolean,
  isWith: (text: string) => boolean,
): string[] {
  const turned = [...texts];
  for (let start = 0; start < texts.length; start++) {
    if (!isAgainst(texts[start]!)) continue;
    let end = start;
    for (let at = start; at < texts.length && !isWith(texts[at]!); at++) if (isAgainst(texts[at]!)) end = at;
    for (let at = start; at <= end; at++) turned[at] = texts[start + end - at]!;
    start = end;
  }
  return turned;
}
