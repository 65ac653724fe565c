import { fail } from '../runtime/value.js';
import { defineFunction, type MappingFunction } from './definition.js';

export const logicFunctions: readonly MappingFunction[] = [
  {
    name: 'if',
    summary: 'One of two values. Only the chosen one is worked out.',
    parameters: [
      { name: 'test', type: 'boolean' },
      { name: 'then', type: 'any' },
      { name: 'else', type: 'any', optional: true },
    ],
    returns: 'any',
    implementation: 'choice',
  },
  defineFunction({
    name: 'exists',
    summary: 'Whether there is a value, even `""`, `0` or `false`.',
    parameters: [{ name: 'value', type: 'any', takesEmpty: true }],
    returns: 'boolean',
    implementation: (value) => value !== undefined,
  }),
  defineFunction({
    name: 'required',
    summary: 'The value, or a fault if it is empty or `""`.',
    parameters: [{ name: 'value', type: 'any', takesEmpty: true }],
    returns: 'any',
    implementation: (value) =>
      value === undefined || value === '' ? fail('missing-value', 'a required value is missing') : value,
  }),
];
