import type { PdfText } from '../../parse/pdf/read-pdf.js';
import type { Amount, Entry, Rules, Tag } from './rules.js';

type Text = Pick<PdfText, 'lines' | 'fields'>;

/** The profile's name, the fixed values, what the tags find line by line, and then the form's fields. */
export function applyRules(rules: Rules, { lines, fields }: Text): Entry[] {
  const replaced = (text: string): string =>
    rules.replacements.reduce((result, [old, replacement]) => result.replaceAll(old, () => replacement), text);
  const texts: string[] = [];
  for (const line of lines) {
    while (!rules.ignoreEmptyLines && texts.length + 1 < line.numberWithEmpty) texts.push('');
    texts.push(replaced(line.text));
  }
  return [
    ['Profilename', rules.name],
    ...rules.fixValues,
    ...findTags(rules, texts),
    ...(rules.withFormData ? fields.map(({ name, value }): Entry => [name, replaced(value)]) : []),
  ];
}

function* findTags({ tags, lineFrom, lineTo }: Rules, texts: readonly string[]): Generator<Entry> {
  const foundIn = new Map(tags.map(({ name }) => [name, new Set<number>()]));
  const follows = ({ count, tag, label }: NonNullable<Tag['linesAfter']>, number: number): boolean =>
    number - count >= lineFrom &&
    (label ? label.test(texts[number - count - 1] ?? '') : foundIn.get(tag)?.has(number - count) === true);

  for (let number = lineFrom; number <= Math.min(lineTo, texts.length); number++) {
    for (const tag of tags) {
      if ((tag.lineNumber ?? number) !== number || (tag.linesAfter && !follows(tag.linesAfter, number))) continue;
      const value = valueIn(texts[number - 1] ?? '', tag);
      if (value === undefined) continue;
      foundIn.get(tag.name)?.add(number);
      yield [tag.name, value];
    }
  }
}

function valueIn(line: string, tag: Tag): string | undefined {
  let text = between(line, tag);
  if (text === undefined) return undefined;
  if (tag.characters) text = take(Array.from(text), tag.characters).join('');
  if (tag.firstWord ?? tag.lastWord ?? tag.words) text = wordsIn(text, tag);
  return tag.trim ? text?.trim() : text;
}

function between(line: string, { beginsAfter, endsBefore }: Tag): string | undefined {
  const begin = beginsAfter?.exec(line);
  if (begin === null) return undefined;
  const rest = begin ? line.slice(begin.index + begin[0].length) : line;
  const end = endsBefore?.exec(rest);
  return end === null ? undefined : rest.slice(0, end?.index);
}

function wordsIn(text: string, { firstWord, lastWord, words }: Tag): string | undefined {
  const range = (text.match(/\S+/g) ?? []).slice((firstWord ?? 1) - 1, lastWord);
  if (firstWord !== undefined && range.length === 0) return undefined;
  if (words === undefined || (firstWord !== undefined && lastWord !== undefined)) return range.join(' ');
  // Beside LastWord, Words takes the place of FirstWord: it counts back from there.
  return take(range, { ...words, direction: words.direction ?? (lastWord === undefined ? 'first' : 'last') }).join(' ');
}

function take(items: readonly string[], { count, direction }: Amount): string[] {
  return direction === 'last' ? items.slice(-count) : items.slice(0, count);
}
