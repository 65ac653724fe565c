import { quote } from '../../../schemas/fault.js';
import { type DateReader, dateReaderFor } from '../dates/reader.js';
import { fail } from '../runtime/value.js';
import { defineFunction, type MappingFunction } from './definition.js';

function readerFor(pattern: string): DateReader {
  const read = dateReaderFor(pattern);
  return (text) => read(text) ?? fail('not-a-date', `${quote(text)} is not a date of the form ${quote(pattern)}`);
}

export const dateFunctions: readonly MappingFunction[] = [
  defineFunction({
    name: 'date',
    summary: 'Reads a date or a time by a Java-style pattern, and gives it as ISO 8601.',
    parameters: [
      { name: 'text', type: 'text' },
      { name: 'pattern', type: 'text', takesEmpty: true, prepare: readerFor },
    ],
    returns: 'text',
    implementation: (text, read) => {
      const trimmed = text.trim();
      if (trimmed === '') return undefined;
      return read ? read(trimmed) : fail('bad-date-pattern', `there is no pattern to read ${quote(text)} by`);
    },
  }),
];
