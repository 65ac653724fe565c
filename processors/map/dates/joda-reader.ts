import { createRequire } from 'node:module';
import type * as Joda from '@js-joda/core';
import { badPattern, type PatternPart } from './pattern.js';
import { isoTime } from './simple-reader.js';

/** Reads what the simple reader does not: offsets, days of the year and optional parts. */
export function jodaReader(pattern: string, parts: readonly PatternPart[]): (text: string) => string | undefined {
  if (parts.some(({ kind, text }) => kind === 'field' && /^(?:MMM|a)/.test(text))) {
    badPattern(pattern, 'has a month name or AM/PM, which cannot go with an offset or an optional part');
  }
  // Compiling is synchronous, and few mappings need this library.
  const joda = createRequire(import.meta.url)('@js-joda/core') as typeof Joda;
  const formatter = formatterOf(joda, pattern, parts);
  const digits = parts.find(({ kind, text }) => kind === 'field' && text.startsWith('S'))?.text.length ?? 0;
  const isDated = parts.some(({ kind, text }) => kind === 'field' && text.startsWith('y'));

  return (text) => {
    let parsed: Joda.TemporalAccessor;
    try {
      parsed = formatter.parse(text);
    } catch {
      return undefined;
    }
    const date = parsed.query(joda.TemporalQueries.localDate())?.toString();
    const time = parsed.query(joda.TemporalQueries.localTime());
    if (isDated && date === undefined) return undefined;
    if (!time) return date;
    const fraction = `${time.nano()}`.padStart(9, '0').slice(0, digits);
    const offset = parsed.query(joda.TemporalQueries.offset())?.toString() ?? '';
    return `${date ? `${date}T` : ''}${isoTime(time.hour(), time.minute(), time.second(), fraction)}${offset}`;
  };
}

function formatterOf(joda: typeof Joda, pattern: string, parts: readonly PatternPart[]): Joda.DateTimeFormatter {
  const builder = new joda.DateTimeFormatterBuilder().parseCaseInsensitive();
  try {
    for (const { kind, text } of parts) {
      if (kind === 'literal') builder.appendLiteral(text);
      // Strict resolving wants an era beside `y`, and Java's `yyyy` takes longer years too.
      else if (text === 'y' || text === 'yyyy') builder.appendValue(joda.ChronoField.YEAR, 4);
      else builder.appendPattern(text === 'yy' ? 'uu' : text);
    }
    return builder.toFormatter(joda.ResolverStyle.STRICT);
  } catch (error) {
    return badPattern(pattern, 'cannot be read', (error as Error).message);
  }
}
