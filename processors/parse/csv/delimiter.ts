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
  return text.replace(new RegExp(`(?<![^,;\\t|\\r\\n])${mark}(?:[^${mark}]|${mark}${mark})*${mark}?`, 'g'), 'q');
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
  return DELIMITERS.map((delimiter) => {
    const tally = new Map<number, number>();
    for (const line of lines) {
      const cells = line.split(delimiter).length;
      if (cells > 1) tally.set(cells, (tally.get(cells) ?? 0) + 1);
    }
    const isInFirstLine = lines[0]?.includes(delimiter) ?? false;
    return { delimiter, isInFirstLine, share: Math.max(0, ...tally.values()) / lines.length };
  })
    .filter(({ share }) => share > 0)
    .sort((one, other) => Number(other.isInFirstLine) - Number(one.isInFirstLine) || other.share - one.share);
}

/** Whether masked lines are a table rather than prose or some other text. */
export function looksTabular(lines: readonly string[]): boolean {
  const [best] = fitDelimiters(lines);
  if (best === undefined) return false;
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
