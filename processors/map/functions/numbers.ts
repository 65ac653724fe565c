import { quote } from '../../../schemas/fault.js';
import { type Decimal, MOST_DIGITS } from '../decimal.js';
import { readNumber, toNumber } from '../runtime/convert.js';
import { fail } from '../runtime/value.js';
import { defineFunction, type MappingFunction } from './definition.js';

/** Thousands are grouped in threes, by one mark throughout. */
const WRITTEN_WITH = new Map([
  ['.', /^[+-]?(?:[1-9]\d{0,2}([,'’ \u00a0\u202f])\d{3}(?:\1\d{3})*|\d*)(?:\.\d*)?(?:[eE][+-]?\d+)?$/],
  [',', /^[+-]?(?:[1-9]\d{0,2}([.'’ \u00a0\u202f])\d{3}(?:\1\d{3})*|\d*)(?:,\d*)?(?:[eE][+-]?\d+)?$/],
]);

function readerFor(mark: string): (text: string) => Decimal | undefined {
  const pattern = WRITTEN_WITH.get(mark) ?? fail('bad-argument', `${quote(mark)} is no decimal mark`, "use '.' or ','");
  return (text) => {
    const trimmed = text.trim();
    if (trimmed === '') return undefined;
    const match = pattern.exec(trimmed);
    if (match === null) fail('not-a-number', `${quote(text)} is not a number with the decimal mark "${mark}"`);
    return readNumber((match[1] ? trimmed.replaceAll(match[1], '') : trimmed).replace(mark, '.'), text);
  };
}

function checkPlaces(places: number): number {
  return Math.abs(places) <= MOST_DIGITS ? places : fail('bad-argument', `cannot round to ${places} places`);
}

export const numberFunctions: readonly MappingFunction[] = [
  defineFunction({
    name: 'number',
    summary: "Reads an exact number. Given the decimal mark, `'.'` or `','`, it also reads grouped thousands.",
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
