import { FaultError } from '../../../schemas/fault.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import type { Warn } from '../text/decode.js';
import type { Cutting } from '../tree/cutting.js';
import { KeptValues } from '../tree/kept-values.js';
import { Outline } from '../tree/outline.js';
import { END } from './characters.js';
import { JsonCursor, type JsonText } from './json-cursor.js';
import { goesOnAsLines, jsonLines, surveyLines } from './json-lines.js';
import type { JsonCut } from './json-value.js';
import { JsonWalker } from './json-walker.js';

const HEAD_CHARACTERS = 1_000_000;

export interface JsonSource {
  /** The text from its start, each time. */
  pieces(warn?: Warn): Iterable<string>;
  /** Set for a block of a larger file. */
  readonly firstLine: number | undefined;
}

/** Whether anything follows the first value. It reads no further than one value may be long. */
export function hasSeveralValues(source: JsonSource): boolean {
  const cursor = new JsonCursor(source.pieces());
  try {
    return !cursor.takeValue().isTooLong && cursor.peek() !== END;
  } catch (error) {
    if (error instanceof FaultError) return false;
    throw error;
  }
}

/** Whether the lines behind the first show JSON Lines. */
export function startsAsLines(source: JsonSource): boolean {
  let head = '';
  try {
    for (const piece of source.pieces()) if ((head += piece).length > HEAD_CHARACTERS) break;
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
  }
  return goesOnAsLines(head.match(/[^\r\n]+/g) ?? []);
}

/**
 * The first pass over a document, which returns the second. Values are found by their brackets, however they are laid
 * out. Only if one is damaged are the lines asked, since they alone show where the next one starts.
 */
export function* cutJson(
  source: JsonSource,
  cutting: Cutting | undefined,
  lines: boolean | undefined,
  warn: Warn,
): Generator<undefined, Iterable<JsonCut[]>> {
  const { firstLine = 1 } = source;
  const mayBeSeveral = lines !== false;
  // A damaged file is decoded again for its lines.
  const codes = new Set<string>();
  const warnOnce: Warn = (warning) => {
    if (!codes.has(warning.code)) warn(warning);
    codes.add(warning.code);
  };
  const survey = { outline: new Outline(), kept: new KeptValues(), warn };
  try {
    const cursor = new JsonCursor(source.pieces(warnOnce), firstLine);
    if (cursor.peek() === END) throw new FaultError(EMPTY_DOCUMENT);
    const first = new JsonWalker(cursor, cutting, survey);
    for (const pass = first.read(mayBeSeveral); !pass.next().done;) yield;
    if (cutting && first.count === 0) throw new FaultError(survey.outline.explainNoMatch(cutting.path));
  } catch (error) {
    const mayBeOneLine = error instanceof FaultError && /^(malformed-json|too-deep|too-large)$/.test(error.fault.code);
    if (!mayBeOneLine || cutting !== undefined) throw error;
    const isBlock = source.firstLine !== undefined;
    const isDeclared = lines ?? isBlock;
    const isLines = yield* surveyLines(
      jsonLines(source.pieces(warnOnce), firstLine),
      isDeclared,
      isBlock,
      isDeclared || (mayBeSeveral && startsAsLines(source)),
    );
    if (!isLines) throw error;
    return withKept(jsonLines(source.pieces(), firstLine), new KeptValues());
  }
  yield* survey.kept.check();
  return withKept(new JsonWalker(new JsonCursor(source.pieces(), firstLine), cutting).read(mayBeSeveral), survey.kept);
}

function* withKept(steps: Iterable<JsonText[]>, kept: KeptValues): Iterable<JsonCut[]> {
  let index = 0;
  for (const values of steps) yield values.map((value) => ({ value, kept: kept.of(index++) }));
}
