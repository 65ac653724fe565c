import { quote } from '../../../schemas/fault.js';
import { type DateReader, dateReaderFor } from '../dates/reader.js';
import { respelledReader } from '../dates/respelled.js';
import { zoneReaderFor } from '../dates/zone.js';
import { fail, type Run } from '../runtime/value.js';
import { defineFunction, type MappingFunction } from './definition.js';

function readerFor(pattern: string): (text: string, run: Run) => string {
  const read = dateReaderFor(pattern);
  let respelled: DateReader | undefined;
  return (text, run) =>
    read(text) ??
    (run.isEdi ? undefined : (respelled ??= respelledReader(pattern))(text)) ??
    fail('not-a-date', `${quote(text)} is not a date of the form ${quote(pattern)}`, HINT);
}

const HINT = 'if the date is right, give date() the pattern that it is written in';

export const dateFunctions: readonly MappingFunction[] = [
  defineFunction({
    name: 'date',
    summary: 'Reads a date or a time by a Java-style pattern, and gives it as ISO 8601.',
    parameters: [
      { name: 'text', type: 'text' },
      { name: 'pattern', type: 'text', takesEmpty: true, prepare: readerFor },
      { name: 'zone', type: 'text', optional: true, prepare: zoneReaderFor },
    ],
    returns: 'text',
    implementation: (text, read, inZone, run) => {
      const trimmed = text.trim();
      if (trimmed === '') return undefined;
      const iso = read?.(trimmed, run) ?? fail('bad-date-pattern', `there is no pattern to read ${quote(text)} by`);
      return inZone ? inZone(iso) : iso;
    },
  }),
];
