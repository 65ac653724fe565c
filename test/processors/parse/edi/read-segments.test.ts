import fc from 'fast-check';
import { expect, it } from 'vitest';
import { segmentsJson } from '../../../../processors/parse/edi/json.js';
import { readSegments } from '../../../../processors/parse/edi/read-segments.js';

const RUNS = { seed: 5, numRuns: 500 };

const textOf = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 30 });
const segmentsOf = (text) => {
  const repeat = fc.oneof(text, fc.array(text, { minLength: 2, maxLength: 3 }));
  const element = fc.oneof(repeat, fc.record({ repeats: fc.array(repeat, { minLength: 2, maxLength: 3 }) }));
  const segment = fc.array(element, { maxLength: 3 }).map((elements) => ['FTX', ...elements]);
  return fc.array(segment, { minLength: 1, maxLength: 3 });
};
const segments = fc.oneof(...['ÿ', 'a"\\\n\x01],üû', 'a"\\ü€🍵'].map((units) => segmentsOf(textOf(units))));
const escaped = (json) =>
  json.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

it('reads the same segments from Latin-1, from wider text and from escapes', () => {
  fc.assert(
    fc.property(segments, (value) => {
      const json = JSON.stringify(value);
      for (const text of [json, escaped(json)]) expect(segmentsJson(readSegments(`${text}}`))).toBe(json);
    }),
    RUNS,
  );
});

it('takes no text that is cut off', () => {
  fc.assert(
    fc.property(segments, fc.nat(), (value, place) => {
      const json = `${escaped(JSON.stringify(value))}}`;
      expect(readSegments(json.slice(0, place % json.length))).toBeUndefined();
    }),
    RUNS,
  );
});
