/** On a tie the earlier wins, since commas are the likeliest to be plain text or decimal marks. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_LINES = 50;

/** Excel's own way to name the delimiter, on a line above the header. */
export const SEP_LINE = /^"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)/i;

export interface DelimiterFit {
  readonly delimiter: string;
  readonly isInFirstLine: boolean;
  /** The share of lines that have the most common number of this delimiter, zero aside. */
  readonly share: number;
  /** The index of the first line that has that number. */
  readonly start: number;
  /** Whether that line has others below it, and nearly all of them have that number too. */
  readonly isSteady: boolean;
}

/**
 * Tab and pipe files are often written with no quoting at all. That shows where a cell starts with a quote, no cell
 * ends with one, and that line and the next are as wide as the first, which a cut-off quoted cell would not give.
 */
export function hasPlainQuotes(sample: string): boolean {
  if (!sample.includes('"') || /"\s*([\t|\r\n]|$)/.test(sample)) return false;
  const lines = sample.split(/[\r\n]+/);
  return ['\t', '|'].some((delimiter) => {
    const rows = lines.map((line) => line.split(delimiter));
    const width = rows[0]?.length ?? 0;
    const at = rows.findIndex((cells) => cells.some((cell) => cell.startsWith('"')));
    return width > 1 && at > 0 && rows[at]?.length === width && rows[at + 1]?.length === width;
  });
}

/** The text with each quoted cell reduced to one letter, so that what is left shows the structure. */
export function maskQuoted(text: string, quote: string | false): string {
  if (quote === false || !text.includes(quote)) return text;
  const mark = `\\u${quote.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(new RegExp(`(?<=(?:^|[,;\\t|\\r\\n]) ?)${mark}(?:[^${mark}]|${mark}${mark})*${mark}?`, 'g'), 'q');
}

/** The first lines of masked text that hold something. A last line that may be incomplete is left out. */
export function sampleLines(masked: string, isWhole: boolean): string[] {
  const lines = masked.split(/[\r\n]+/, SAMPLE_LINES).filter((line) => /[^\s,;|]/.test(line));
  if (!isWhole && lines.length > 1) lines.pop();
  const firstRow = lines.findIndex((line) => !/^#[^,;\t|]*$/.test(line));
  return lines.slice(Math.max(0, firstRow));
}

/** The delimiters that occur in the lines, the best fit first. */
export function fitDelimiters(lines: readonly string[]): DelimiterFit[] {
  const fits = DELIMITERS.map((delimiter) => fitOf(delimiter, lines)).filter(({ share }) => share > 0);
  // A comma in a title says nothing, if the table below has its header without one.
  const isOnlyInTitle = ({ delimiter }: DelimiterFit): boolean =>
    fits.some(({ isSteady, start }) => isSteady && start > 0 && lines[start]?.includes(delimiter) === false);
  const rank = (fit: DelimiterFit): number => (isOnlyInTitle(fit) ? 0 : fit.isInFirstLine ? 2 : 1);
  return fits.toSorted((one, other) => rank(other) - rank(one) || other.share - one.share);
}

function fitOf(delimiter: string, lines: readonly string[]): DelimiterFit {
  const widths = lines.map((line) => line.split(delimiter).length);
  const tally = new Map<number, number>();
  for (const width of widths) if (width > 1) tally.set(width, (tally.get(width) ?? 0) + 1);
  const most = Math.max(0, ...tally.values());
  const start = widths.findIndex((width) => tally.get(width) === most);
  const isSteady = most > 1 && most >= 0.8 * (lines.length - start);
  return { delimiter, isInFirstLine: (widths[0] ?? 0) > 1, share: most / lines.length, start, isSteady };
}

/** Whether masked lines are a table, perhaps under a title, rather than prose or some other text. */
export function looksTabular(lines: readonly string[]): boolean {
  const [best] = fitDelimiters(lines);
  if (best === undefined) return false;
  if (isTable(lines, best)) return true;
  const rest = lines.slice(best.start);
  return (
    best.isSteady &&
    best.start > 0 &&
    !/, |\d/.test(rest[0]?.replace(/\p{L}\d+/gu, '') ?? '') &&
    isTable(rest, fitOf(best.delimiter, rest))
  );
}

function isTable(lines: readonly string[], best: DelimiterFit): boolean {
  const { delimiter, share, isInFirstLine } = best;
  const rows = lines.filter((line) => line.includes(delimiter));
  if (isInFirstLine && rows.length === lines.length ? share < 0.3 : share < 0.6) return false;

  const isSpacedLikeProse = rows.every((row) =>
    row
      .split(delimiter)
      .slice(1)
      .every((cell) => /^( |$)/.test(cell)),
  );
  if (!isSpacedLikeProse || delimiter === '\t' || delimiter === '|') return true;
  const header = rows[0] ?? '';
  const wordsPerCell = header.trim().split(/\s+/).length / header.split(delimiter).length;
  return rows.length > 1 && share > 0.6 && wordsPerCell <= 2 && !/[.!?:]\s*$/.test(header) && !rows.some(endsAGreeting);
}

function endsAGreeting(line: string): boolean {
  return /^[^,]* [^,]*,\s*$|^\p{L}+,\s*$/u.test(line);
}
