import { quote as quoted } from '../../../schemas/fault.js';
import type { Dialect } from '../../../schemas/rows.js';
import type { Warn } from '../text/decode.js';
import { fitDelimiters, hasPlainQuotes, maskQuoted, sampleLines } from './delimiter.js';

/** Not detected, since they are as often text, but worth a word where a file would otherwise have one column. */
const RARE_DELIMITERS = ['`', '~', '^', '¦', '\x01', '\x1f'];

export interface Syntax {
  readonly delimiter?: string | undefined;
  readonly quote?: string | false | undefined;
  readonly escape?: string | undefined;
  readonly comment?: string | undefined;
  readonly trim?: boolean | undefined;
  /** Lines at the top of the file. */
  readonly skip?: number | undefined;
  readonly encoding?: string | undefined;
}

/** Fills in what `syntax` leaves open from the first rows, and warns where that is a guess. */
export function detectDialect(text: string, isWhole: boolean, syntax: Syntax, warn: Warn): Dialect {
  const { escape, comment } = syntax;
  let sample = text;
  if (comment !== undefined) sample = sample.replace(/[^\r\n]+/g, (line) => (line.startsWith(comment) ? '' : line));
  if (escape !== undefined && escape !== (syntax.quote ?? '"')) {
    sample = sample.replace(new RegExp(`\\u${escape.charCodeAt(0).toString(16).padStart(4, '0')}.`, 'g'), 'e');
  }
  const quote = syntax.quote ?? detectQuote(sample, warn);
  const masked = maskQuoted(sample, quote);
  const lines = sampleLines(masked, isWhole);
  const delimiter = chooseDelimiter(syntax.delimiter, lines, warn);
  if (syntax.quote === undefined) noteSingleQuotes(sample, lines, delimiter, warn);
  const newline = !masked.includes('\n') && /\r(?!$)/.test(masked) ? '\r' : '\n';
  return { delimiter, quote, escape, newline, trim: syntax.trim ?? hasBlanksAfterDelimiters(lines, delimiter) };
}

function detectQuote(sample: string, warn: Warn): string | false {
  if (!hasPlainQuotes(sample)) return '"';
  const message = 'quotes were read as plain text, since a cell starts with one and none ends with one';
  warn({ code: 'guessed-quote', message, place: {}, hint: 'Set the parser’s `quote` option.' });
  return false;
}

function noteSingleQuotes(sample: string, lines: readonly string[], delimiter: string, warn: Warn): void {
  if (sample.includes('"') || !sample.includes("'")) return;
  if (!lines.some((line) => line.split(delimiter).some((cell) => /^ ?'.*'$/.test(cell)))) return;
  const hint = `Set the parser’s \`quote\` option: "'" removes them, and '"' keeps them.`;
  warn({ code: 'single-quotes', message: 'single quotes around cells were read as text', place: {}, hint });
}

function chooseDelimiter(given: string | undefined, lines: readonly string[], warn: Warn): string {
  if (given === undefined) return detectDelimiter(lines, warn);
  const [other] = lines[0]?.includes(given) ? [] : fitDelimiters(lines);
  if (other?.isInFirstLine && other.share === 1) {
    const message = `the first row has no ${quoted(given)}, so it is one cell, but ${quoted(other.delimiter)} fits`;
    warn({ code: 'unused-delimiter', message, place: {}, hint: 'Check the parser’s `delimiter` option.' });
  }
  return given;
}

function detectDelimiter(lines: readonly string[], warn: Warn): string {
  const [best, next] = fitDelimiters(lines);
  const taken = best?.delimiter ?? ',';
  const isTie = next?.share === best?.share && next?.isInFirstLine === best?.isInFirstLine;
  const rival = best
    ? isTie && next?.delimiter
    : lines.length > 1 && RARE_DELIMITERS.find((rare) => lines.every((line) => line.includes(rare)));
  if (rival) {
    const message = `the delimiter was taken to be ${quoted(taken)}, but ${quoted(rival)} fits too`;
    warn({ code: 'guessed-delimiter', message, place: {}, hint: 'Set the parser’s `delimiter` option.' });
  }
  return taken;
}

/** Blanks are layout, not text, where every row has one after each delimiter. A quoted cell, masked as `q`, may lack it. */
function hasBlanksAfterDelimiters(lines: readonly string[], delimiter: string): boolean {
  const cells = lines.flatMap((line) => line.split(delimiter).slice(1)).filter((cell) => cell !== '' && cell !== 'q');
  return cells.length > 0 && cells.every((cell) => cell.startsWith(' '));
}
