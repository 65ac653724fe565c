import type { PatternPart } from './pattern.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const LETTERS = 'yMdHhmsSa';

/** Reads patterns of digits, English month names and AM or PM by one regular expression. Undefined for others. */
export function simpleReader(parts: readonly PatternPart[]): ((text: string) => string | undefined) | undefined {
  const letters = parts.filter(({ kind }) => kind !== 'literal').map(({ text }) => text.charAt(0));
  if (!letters.every((letter) => LETTERS.includes(letter))) return undefined;
  const expression = new RegExp(`^${parts.map(sourceOf).join('')}$`, 'i');
  const groupOf = (letter: string): number => letters.indexOf(letter) + 1 || letters.length + 1;
  const [y, M, d, H] = [groupOf('y'), groupOf('M'), groupOf('d'), groupOf(letters.includes('h') ? 'h' : 'H')];
  const [m, s, S, a] = [groupOf('m'), groupOf('s'), groupOf('S'), groupOf('a')];

  return (text) => {
    const found = expression.exec(text);
    if (found === null) return undefined;
    const [year, hour] = [found[y], found[H]];
    const date = year === undefined ? '' : isoDate(year, found[M] ?? '', found[d]);
    if (date === undefined || hour === undefined) return date;
    const time = isoTime(hourOfDay(Number(hour), found[a]), Number(found[m] ?? 0), Number(found[s] ?? 0), found[S]);
    return time === undefined || date === '' ? time : `${date}T${time}`;
  };
}

function sourceOf({ kind, text }: PatternPart): string {
  if (kind === 'literal') return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  if (text === 'a') return '([ap]m)';
  if (text === 'y') return String.raw`(\d{4})`;
  if (text.startsWith('MMM')) return `(${MONTHS.map((name) => (text === 'MMM' ? name.slice(0, 3) : name)).join('|')})`;
  return `(\\d{${text.length === 1 && text !== 'S' ? '1,2' : text.length}})`;
}

function isoDate(yearText: string, monthText: string, dayText: string | undefined): string | undefined {
  const year = yearText.length === 2 ? `20${yearText}` : yearText;
  const month =
    monthText.length > 2 ? MONTHS.findIndex((name) => name.startsWith(monthText.toLowerCase())) + 1 : Number(monthText);
  const day = Number(dayText ?? 1);
  const last = month === 2 && isLeap(Number(year)) ? 29 : (DAYS[month - 1] ?? 0);
  if (day < 1 || day > last) return undefined;
  return dayText === undefined ? `${year}-${twoDigits(month)}` : `${year}-${twoDigits(month)}-${twoDigits(day)}`;
}

function isLeap(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function hourOfDay(hour: number, half: string | undefined): number {
  if (half === undefined) return hour;
  return hour < 1 || hour > 12 ? NaN : (hour % 12) + (half.toLowerCase() === 'pm' ? 12 : 0);
}

/** Always with seconds, as XML Schema and RFC 3339 want it. */
export function isoTime(hour: number, minute: number, second: number, fraction?: string): string | undefined {
  if (!(hour <= 23 && minute <= 59 && second <= 59)) return undefined;
  return `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}${fraction ? `.${fraction}` : ''}`;
}

function twoDigits(number: number): string {
  return number < 10 ? `0${number}` : `${number}`;
}
