import { quote } from '../../../schemas/fault.js';
import { fail } from '../runtime/value.js';
import { readPattern } from './pattern.js';
import { type DateReader, dateReaderFor } from './reader.js';

const LONGEST = 64;
const WITH_TIME = /^(.+?)(?:T|,? +)(\d{1,2}:\d\d(?::\d\d(?:\.\d{1,9})?)?(?: ?[ap]m)?) ?(Z|[+-]\d\d:?\d\d)?$/i;
const YEAR_LAST = /^\d{1,2}([./-])\d{1,2}\1\d{4}$/;
const YEAR_FIRST = ['yyyy-M-d', 'yyyy/M/d', 'yyyy.M.d', 'yyyy年M月d日'];
const NAMED = ['MMM', 'MMMM'].flatMap((month) => [
  `d ${month} yyyy`,
  `d-${month}-yyyy`,
  `d. ${month} yyyy`,
  `${month} d, yyyy`,
  `${month} d yyyy`,
]);

/**
 * Reads a date that does not fit its pattern because a person or a spreadsheet wrote it another way.
 * It gives a date only where the text can mean no other, and fails where it can mean two.
 */
export function respelledReader(pattern: string): DateReader {
  const parts = readPattern(pattern);
  const letters = parts.map(({ kind, text }) => (kind === 'field' ? text.charAt(0) : '')).join('');
  const order = letters.replace(/[^yMd]/g, '');
  const separator = parts.find(({ kind }) => kind === 'literal')?.text;
  if (!['yMd', 'dMy', 'Mdy'].includes(order)) return () => undefined;

  function readDate(text: string): string | undefined {
    const mark = YEAR_LAST.exec(text)?.[1];
    if (mark === undefined) {
      // Eight digits may end in the year, too.
      if (/^(19|20)\d\d(?!19|20)\d{4}$/.test(text)) return dateReaderFor('yyyyMMdd')(text);
      return [...YEAR_FIRST, ...NAMED].map((other) => dateReaderFor(other)(text)).find(Boolean);
    }
    const patterns = [`d${mark}M${mark}yyyy`, `M${mark}d${mark}yyyy`];
    const [dayFirst, monthFirst] = patterns.map((other) => dateReaderFor(other)(text));
    // If the pattern's own order gives no date here, its neighbours that do are likely wrong.
    if (mark === separator && order !== 'yMd') return order === 'dMy' ? dayFirst : monthFirst;
    if (mark === '.' && order !== 'Mdy') return dayFirst;
    if (dayFirst === undefined || monthFirst === undefined || dayFirst === monthFirst) return dayFirst ?? monthFirst;
    const hint = `give date() the pattern '${patterns.join("' or '")}' in place of ${quote(pattern)}`;
    return fail('ambiguous-date', `${quote(text)} may be ${dayFirst} or ${monthFirst}`, hint);
  }

  return (text) => {
    if (text.length > LONGEST) return undefined;
    const [, dateText = text, timeText, offset] = WITH_TIME.exec(text) ?? [];
    const date = readDate(dateText);
    const time = timeText && readTime(timeText);
    if (date === undefined) return undefined;
    // A spreadsheet adds midnight to a date. Any other time would be lost.
    if (!/[Hh]/.test(letters)) return !timeText || (!offset && /^[0:.]+$/.test(time ?? '')) ? date : undefined;
    if (!time || (/[XxZ]/.test(letters) && !offset)) return undefined;
    return `${date}T${time}${offset?.toUpperCase().replace(/(?<=\d\d)(?=\d\d$)/, ':') ?? ''}`;
  };
}

function readTime(text: string): string | undefined {
  const [, seconds, fraction = '', half = ''] = /^\d+:\d\d(:\d\d)?(?:\.(\d+))?( ?[ap]m)?$/i.exec(text) ?? [];
  const rest = `${seconds ? ':ss' : ''}${fraction && `.${'S'.repeat(fraction.length)}`}${half.replace(/[ap]m/i, 'a')}`;
  return dateReaderFor(`${half ? 'h' : 'H'}:mm${rest}`)(text);
}
