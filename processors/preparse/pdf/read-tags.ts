import { suggest } from '../../../schemas/config-error.js';
import { quote } from '../../../schemas/fault.js';
import type { Element } from './rule-elements.js';
import type { Amount, Tag } from './rules.js';
import { type Report, Section } from './section.js';

const SETTINGS = [
  'Name',
  'LineNumber',
  'LinesAfter',
  'BeginsAfter',
  'EndsBefore',
  'FirstWord',
  'LastWord',
  'Words',
  'Characters',
  'Trim',
  'IgnoreCase',
];

export function readTags(elements: readonly Element[], report: Report): Tag[] {
  const sections = elements.map((element) => new Section(element, SETTINGS, report));
  const tags = sections.map((section) => ({ section, tag: readTag(section) }));
  const plain = tags.map(({ tag }) => tag);
  return tags.map(({ section, tag }, index) => ({ ...tag, linesAfter: readLinesAfter(section, plain, index) }));
}

function readTag(section: Section): Tag {
  section.require('Name');
  const ignoreCase = section.flag('IgnoreCase') ?? false;
  const tag: Tag = {
    name: section.text('Name')?.trim() ?? '',
    lineNumber: section.integer('LineNumber', 1),
    linesAfter: undefined,
    beginsAfter: literal(section.text('BeginsAfter'), ignoreCase),
    endsBefore: literal(section.text('EndsBefore'), ignoreCase),
    characters: readAmount(section, 'Characters'),
    firstWord: section.integer('FirstWord', 1),
    lastWord: section.integer('LastWord', 1),
    words: readAmount(section, 'Words'),
    trim: section.flag('Trim') ?? true,
  };
  const { characters, firstWord, lastWord } = tag;
  if (characters && (firstWord ?? lastWord)) {
    section.report(section.element, 'Characters cannot be combined with FirstWord or LastWord', 'use Words');
  }
  if (firstWord && lastWord && lastWord < firstWord) section.report(section.element, 'LastWord is before FirstWord');
  return tag;
}

/** Lines have one plain blank for each gap, however wide it looks. */
function literal(text: string | undefined, ignoreCase: boolean): RegExp | undefined {
  const escaped = text?.normalize().replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return escaped === undefined ? undefined : new RegExp(escaped.replace(/\s+/g, '\\s'), ignoreCase ? 'iu' : 'u');
}

function readAmount(section: Section, name: string): Amount | undefined {
  const [element] = section.all(name);
  const count = section.integer(name, 1);
  if (element === undefined || count === undefined) return undefined;
  const direction = element.attributes.get('Direction')?.trim().toLowerCase();
  if (direction === undefined || direction === 'first' || direction === 'last') return { count, direction };
  section.report(element, `Direction is first or last, not ${quote(direction)}`);
  return undefined;
}

function readLinesAfter(section: Section, tags: readonly Tag[], index: number): Tag['linesAfter'] {
  const [element] = section.all('LinesAfter');
  if (element === undefined) return undefined;
  const [count, tag] = [section.integer('LinesAfter', 0), section.attribute(element, 'Tag')];
  if (count === undefined || tag === '') return undefined;

  const names = tags.map(({ name }) => name);
  if (names.some((name, at) => name === tag && at !== index)) {
    if (count === 0 && names.indexOf(tag) >= index) {
      section.report(element, `to read the same line as ${quote(tag)}, this Tag must come after it`);
    }
    return { count, tag };
  }
  const label = tags.flatMap(({ beginsAfter }) => beginsAfter ?? []).find((pattern) => pattern.exec(tag)?.[0] === tag);
  if (label) return { count, tag, label };
  section.report(element, `no other Tag is named ${quote(tag)}`, suggest(tag, names.toSpliced(index, 1)));
  return undefined;
}
