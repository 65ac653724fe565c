import { Decimal } from '../decimal.js';
import { toNumber } from '../runtime/convert.js';
import { order } from '../runtime/operators.js';
import { fail, type Plain, type Run } from '../runtime/value.js';
import { valueOf } from '../runtime/nodes.js';
import { defineFunction, type MappingFunction } from './definition.js';

/** What `date()` prints, which sorts as text. */
const ISO_DATE_OR_TIME = /^(?:\d{4}-\d\d|\d\d:\d\d)/;

function toOrdered(value: Plain, run: Run): Decimal | string | undefined {
  return typeof value === 'string' && ISO_DATE_OR_TIME.test(value) ? value : toNumber(value, run);
}

function extreme(name: string, summary: string, direction: 1 | -1): MappingFunction {
  return defineFunction({
    name,
    summary,
    parameters: [
      { name: 'list', type: 'list' },
      { name: 'each', type: 'plain', optional: true, perItem: 'varies', prepare: toOrdered },
    ],
    returns: 'any',
    implementation: (_items, values) => {
      let best: Decimal | string | undefined;
      for (const value of values) {
        if (value === undefined) continue;
        const ordering = best === undefined ? direction : order(value, best);
        if (Number.isNaN(ordering)) fail('not-comparable', `${name}() was given both numbers and dates`);
        if (ordering === direction) best = value;
      }
      return best;
    },
  });
}

export const listFunctions: readonly MappingFunction[] = [
  defineFunction({
    name: 'count',
    summary: 'The number of matches.',
    parameters: [{ name: 'list', type: 'list' }],
    returns: 'number',
    implementation: (items) => Decimal.ofInteger(items.length),
  }),
  defineFunction({
    name: 'sum',
    summary: 'The total of the matches, or of an expression for each. Empty ones add nothing, and none give 0.',
    parameters: [
      { name: 'list', type: 'list' },
      { name: 'each', type: 'number', optional: true, perItem: true },
    ],
    returns: 'number',
    implementation: (_items, numbers) => {
      let total = Decimal.ZERO;
      for (const number of numbers) if (number !== undefined) total = total.plus(number);
      return total;
    },
  }),
  extreme('min', 'The least number or earliest ISO date among the matches; empty if there is none.', -1),
  extreme('max', 'The greatest number or latest ISO date among the matches; empty if there is none.', 1),
  defineFunction({
    name: 'join',
    summary: 'The matches, or an expression for each, as one text; empty if there is none.',
    parameters: [
      { name: 'list', type: 'list' },
      { name: 'separator', type: 'text', optional: true },
      { name: 'each', type: 'text', optional: true, perItem: true },
    ],
    returns: 'text',
    implementation: (_items, separator, texts) => {
      const present = texts.filter((text) => text !== undefined);
      return present.length === 0 ? undefined : present.join(separator ?? '');
    },
  }),
  // A path alone gives only the text of an XML element that has text, or no child elements.
  defineFunction({
    name: 'copy',
    summary: 'The first match with all that it holds: attributes, text and children.',
    parameters: [{ name: 'list', type: 'list' }],
    returns: 'any',
    implementation: ([node], run) => {
      if (node === undefined) return undefined;
      const value = valueOf(node, run);
      return run.format === 'xml' && typeof value === 'string' && node.json().startsWith('{') ? node : value;
    },
  }),
];
