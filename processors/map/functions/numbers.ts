import { quote } from '../../../schemas/fault.js';
import { type Decimal, MOST_DIGITS } from '../decimal.js';
import { readNumber, toNumber } from '../runtime/convert.js';
import { numeralOf } from '../runtime/spelled-number.js';
import { fail } from '../runtime/value.js';
import { defineFunction, type MappingFunction } from './definition.js';

function readerFor(mark: string): (text: string) => Decimal | undefined {
  if (mark !== '.' && mark !== ',') fail('bad-argument', `${quote(mark)} is no decimal mark`, "use '.' or ','");
  return (text) => {
    if (text.trim() === '') return undefined;
    const numeral = numeralOf(text, mark);
    if (numeral === undefined) fail('not-a-number', `${quote(text)} is not a number with the decimal mark "${mark}"`);
    return readNumber(numeral, text);
  };
}

function checkPlaces(places: number): number {
  return Math.abs(places) <= MOST_DIGITS ? places : fail('bad-argument', `cannot round to ${places} places`);
}

export const numberFunctions: readonly MappingFunction[] = [
  defineFunction({
    name: 'number',
    summary: "Reads an exact number. The decimal mark, `'.'` or `','`, settles one that could be read two ways.",
    parameters: [
      { name: 'text', type: 'plain' },
      { name: 'mark', type: 'text', optional: true, prepare: readerFor },
    ],
    returns: 'number',
    implementation: (value, read, run) => (read && typeof value === 'string' ? read(value) : toNumber(value, run)),
  }),
  defineFunction({
    name: 'round',
    summary: 'Rounds to that many decimal places, by default none. Halves go away from zero.',
    parameters: [
      { name: 'number', type: 'number' },
      { name: 'places', type: 'integer', optional: true, prepare: checkPlaces },
    ],
    returns: 'number',
    implementation: (number, places) => number.rounded(places ?? 0),
  }),
];
