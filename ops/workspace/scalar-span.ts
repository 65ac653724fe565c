import type { ScalarNode, Span } from './config-node.js';

const WRITTEN_CHARACTER = {
  plain: /\S/g,
  block: /\S/g,
  single: /''|\S/g,
  double: /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])|\S/g,
};

/**
 * Where a part of a scalar's value stands in the file. Folding and indentation change only white space, so the
 * value's other characters are paired, in order, with the characters and escapes that were written.
 */
export function spanInFile(
  source: string,
  scalar: Pick<ScalarNode, 'start' | 'end' | 'style' | 'written'>,
  part: Span,
): Span {
  const { style, written } = scalar;
  const quotes = style === 'single' || style === 'double' ? 1 : 0;
  const from = style === 'block' ? source.indexOf('\n', scalar.start) + 1 : scalar.start + quotes;
  const spans: Span[] = [];
  for (const match of source.slice(from, scalar.end - quotes).matchAll(WRITTEN_CHARACTER[style])) {
    const span = { start: from + match.index, end: from + match.index + match[0].length };
    for (let count = visibleUnits(match[0]); count > 0; count--) spans.push(span);
  }
  const visibleBefore = (offset: number): number => written.slice(0, offset).replace(/\s/g, '').length;
  const first = spans[visibleBefore(part.start)];
  const last = spans[visibleBefore(part.end) - 1];
  if (first !== undefined) return { start: first.start, end: Math.max(first.end, last?.end ?? 0) };
  const end = spans.at(-1)?.end ?? scalar.start;
  return { start: end, end: end + 1 };
}

/** How many UTF-16 units other than white space a written character stands for. */
function visibleUnits(written: string): number {
  if (written.length === 1 || written === "''") return 1;
  if (written.length === 2) return /[\stnvfr_LP]/.test(written.charAt(1)) ? 0 : 1;
  return String.fromCodePoint(parseInt(written.slice(2), 16)).replace(/\s/, '').length;
}
