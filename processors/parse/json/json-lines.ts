import { FaultError } from '../../../schemas/fault.js';
import { START } from '../text/position.js';
import { MOST_BYTES } from '../tree/whole-document.js';
import { CUT_OFF } from './explain-unexpected.js';
import type { JsonText } from './json-cursor.js';
import { faultIn } from './json-value.js';

const LINE_BREAK = /\r\n?|\n/;
const NOT_BLANK = /[^ \t]/;

export interface JsonLine extends JsonText {
  readonly isEnded: boolean;
}

/** The lines of each piece that are not blank. Of a line past the limit, only the start is held. */
export function* jsonLines(pieces: Iterable<string>, firstLine: number): Generator<JsonLine[]> {
  let line = firstLine;
  let open = '';
  let endsInCr = false;
  const lineOf = (text: string, isEnded: boolean): JsonLine[] => {
    const from = { line: line++, column: 1 };
    return NOT_BLANK.test(text) ? [{ text, from, depth: 0, isTooLong: text.length > MOST_BYTES, isEnded }] : [];
  };
  for (const piece of pieces) {
    if (piece === '') continue;
    const [first = '', ...others] = (endsInCr && piece.startsWith('\n') ? piece.slice(1) : piece).split(LINE_BREAK);
    endsInCr = piece.endsWith('\r');
    if (open.length <= MOST_BYTES) open += first;
    const ended = [open, ...others];
    open = ended.pop() ?? '';
    yield ended.flatMap((text) => lineOf(text, true));
  }
  yield lineOf(open, false);
}

/**
 * The first pass over a file that has a fault. It returns whether the file is JSON Lines, so that the fault is one
 * line's alone, and throws if its end is missing. `isDeclared` says that it is meant to be JSON Lines.
 */
export function* surveyLines(
  steps: Iterable<JsonLine[]>,
  isDeclared: boolean,
  isBlock: boolean,
  mayStartBadly: boolean,
): Generator<undefined, boolean> {
  let good = 0;
  let last: JsonLine | undefined;
  let isLastGood = true;
  for (const lines of steps) {
    for (const line of lines) {
      // In a value that is laid out over lines, an inner line may be valid by itself, and must not become a record.
      if (last && !isLastGood && opensLayout(last.text, line.text)) return false;
      isLastGood = isValid(line);
      if (isLastGood) good++;
      else if (last === undefined && !mayStartBadly) return false;
      last = line;
    }
    yield;
  }
  const fault = last && faultIn(last);
  if (last && fault?.code === 'malformed-json' && (!last.isEnded || (fault.hint === CUT_OFF && !isBlock))) {
    throw new FaultError({ ...fault, hint: 'The file may have been cut off, so none of its lines is taken.' });
  }
  return isDeclared || good > 1;
}

/**
 * Whether a file's first lines show JSON Lines even if the very first is bad: no single value has two whole ones in a
 * row. A first line that opens a list shows that commas are missing instead.
 */
export function goesOnAsLines([first = '', ...others]: readonly string[]): boolean {
  const next = others.slice(0, 2);
  const opensList = /\[\s*$/.test(first.slice(-80)) || /^\s*\[\s*[[{]/.test(first);
  const isWhole = (text: string): boolean =>
    /^[[{]/.test(text) && isValid({ text, from: START, depth: 0, isTooLong: false, isEnded: true });
  return next.length === 2 && !opensList && next.every(isWhole);
}

function isValid(line: JsonLine): boolean {
  return faultIn(line)?.code !== 'malformed-json';
}

function opensLayout(line: string, next: string): boolean {
  const isIndented = next.search(NOT_BLANK) > line.search(NOT_BLANK);
  return isIndented || ['{', '['].includes(line.trim());
}
