import { Decimal } from '../decimal.js';
import { fail } from '../runtime/value.js';
import { defineFunction, type MappingFunction } from './definition.js';

const SURROGATE = /[\ud800-\udfff]/;

function ofText(name: string, summary: string, implementation: (text: string) => string): MappingFunction {
  return defineFunction({
    name,
    summary,
    parameters: [{ name: 'text', type: 'text' }],
    returns: 'text',
    implementation,
  });
}

function atLeast(least: number, name: string): (integer: number) => number {
  return (integer) =>
    integer >= least ? integer : fail('bad-argument', `${name} counts from ${least}, not ${integer}`);
}

export const textFunctions: readonly MappingFunction[] = [
  ofText('text', 'A number or a boolean as text.', (text) => text),
  ofText('upper', 'The text in upper case.', (text) => text.toUpperCase()),
  ofText('lower', 'The text in lower case.', (text) => text.toLowerCase()),
  ofText('trim', 'The text without the blanks around it.', (text) => text.trim()),
  defineFunction({
    name: 'substring',
    summary: 'The characters from `start`, counted from 1: `length` of them, or all the rest.',
    parameters: [
      { name: 'text', type: 'text' },
      { name: 'start', type: 'integer', prepare: atLeast(1, 'the start') },
      { name: 'length', type: 'integer', optional: true, prepare: atLeast(0, 'the length') },
    ],
    returns: 'text',
    implementation: (text, start, length) => {
      const end = start - 1 + (length ?? text.length);
      return SURROGATE.test(text)
        ? Array.from(text)
            .slice(start - 1, end)
            .join('')
        : text.slice(start - 1, end);
    },
  }),
  defineFunction({
    name: 'length',
    summary: 'The number of characters.',
    parameters: [{ name: 'text', type: 'text' }],
    returns: 'number',
    implementation: (text) => Decimal.ofInteger(SURROGATE.test(text) ? Array.from(text).length : text.length),
  }),
  defineFunction({
    name: 'contains',
    summary: 'Whether the part is in the text, in the same case. False if either is empty.',
    parameters: [
      { name: 'text', type: 'text', takesEmpty: true },
      { name: 'part', type: 'text', takesEmpty: true },
    ],
    returns: 'boolean',
    implementation: (text, part) => text !== undefined && part !== undefined && text.includes(part),
  }),
];
