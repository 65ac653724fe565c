import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import type { Parser } from '../../../schemas/processor.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import { type Cutter, type NumberedLine, readLines } from '../lines/read-lines.js';
import type { Warn } from '../text/decode.js';
import { canonicalEncoding, MARKING_BYTES, markingOf, UTF8, WINDOWS_1252 } from '../text/encodings.js';
import { compileFields } from './fields.js';
import { createLayoutParser } from './layout-parser.js';
import type { LayoutOptions, MatchCode, Test } from './options.js';
import { byteWidth, PositionedText, type Width } from './positions.js';

export interface FixedOptions extends LayoutOptions {
  readonly lineLength?: number | undefined;
  readonly positions?: 'characters' | 'bytes' | undefined;
  readonly encoding?: string | undefined;
}

export function createFixedParser(options: FixedOptions): Parser {
  return createLayoutParser<PositionedText>(options, {
    format: 'fixed',
    isUnbroken: options.lineLength !== undefined,
    plainTest: 'startsWith',
    textFor,
    compileFields: (fields) => compileFields(fields, options),
    show: ({ text }) => text.trimEnd(),
    widthOf: ({ length }) => length,
    sizeOf: ({ length }) => length,
    lines: (content, notes, warn) => positionedLines(content, notes, options, warn),
  });
}

function textFor({ start, length }: MatchCode, test: Test, value: string): (line: PositionedText) => string {
  const from = (start ?? 1) - 1;
  const isAsLongAsValue = start !== undefined && (test === 'equals' || test === 'isNot');
  const to = from + (length ?? (isAsLongAsValue ? Math.max(1, Array.from(value).length) : Infinity));
  // A code may end in blanks that the sender has left out.
  const least = value.endsWith(' ') ? value.length : 0;
  return (line) => (line.slice(from, to) ?? '').padEnd(least);
}

function* positionedLines(
  content: Content,
  notes: BlockNotes | undefined,
  { encoding, lineLength, positions, trimmed }: FixedOptions,
  warn: Warn,
): Generator<NumberedLine<PositionedText>[]> {
  let width = positions === 'bytes' ? widthIn(content, notes?.encoding ?? encoding) : undefined;
  // The guess is made at the first byte beyond ASCII, before which every encoding counts the same.
  const noteGuess: Warn = (warning) => {
    if (width !== undefined && warning.code === 'guessed-encoding') width = byteWidth(WINDOWS_1252);
    warn(warning);
  };
  const cutter: Cutter | undefined =
    lineLength === undefined ? undefined : (text, line) => cut(new PositionedText(text, width), lineLength, line);

  for (const lines of readLines(content, { encoding, notes, cutter, trimmed }, noteGuess)) {
    yield lines
      .filter(({ content: text }) => /[^\s\p{Cc}]/u.test(text))
      .map(({ content: text, line, isEnded }) => ({ content: new PositionedText(text, width), line, isEnded }));
  }
}

function widthIn(content: Content, declared: string | undefined): Width {
  const encoding = markingOf(content.slice(0, MARKING_BYTES))?.encoding ?? canonicalEncoding(declared ?? UTF8);
  if (!/^UTF-?(16|32)/i.test(encoding)) return byteWidth(encoding);
  const message = `the layout counts bytes, but the file is in ${encoding}`;
  const hint = 'Send it in the encoding that the layout was made for, or leave out `positions: bytes`.';
  throw new FaultError({ code: 'encoding-mismatch', message, place: { line: 1 }, hint });
}

function cut(text: PositionedText, lineLength: number, firstLine: number): string[] {
  const pieces: string[] = [];
  for (let from = 0; from <= text.length; from += lineLength) {
    const piece = text.slice(from, from + lineLength);
    if (piece === undefined) {
      const place = { line: firstLine + pieces.length };
      const hint = 'Check `lineLength` and the encoding.';
      throw new FaultError({ code: 'split-character', message: 'this line ends inside a character', place, hint });
    }
    pieces.push(piece);
  }
  return pieces;
}
