import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readJson } from '../../../../processors/parse/json/read-json.js';
import { writeJson } from '../../../../processors/parse/json/write-json.js';
import { FaultError } from '../../../../schemas/fault.js';

test('keeps numbers, key order and __proto__ as written', () => {
  const text = '{"b":1.50,"2":12345678901234567890123,"1":-0,"__proto__":{"x":1E400}}';
  expect(writeJson(readJson(text))).toBe(text);
});

test('writes what JSON.stringify writes', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom('', '  '), (value, indent) => {
      expect(writeJson(readJson(JSON.stringify(value, null, '\t')), indent)).toBe(JSON.stringify(value, null, indent));
    }),
    { seed: 1 },
  );
});

test('accepts exactly what JSON.parse accepts', () => {
  const piece = fc.constantFrom(...'[]{}",:\\ \n-+.e01', 'true', 'null', '"a"', '\\u00e9', '"a":');
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 6 }), (text) => {
      let expected;
      try {
        expected = JSON.parse(text);
      } catch {
        expect(() => readJson(text)).toThrow(FaultError);
        return;
      }
      expect(JSON.parse(writeJson(readJson(text)))).toEqual(expected);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  ['{"a":1,\n }', 'expected a key in double quotes, but found "}"', 2, 2],
  ['[1,\n2', 'the JSON ends where "," or "]" should follow', 2, 2],
  ['[NaN]', 'expected a value, but found "NaN"', 1, 2],
  ['{} {}', 'expected the end of the document, but found "{"', 1, 4],
  ['['.repeat(100_000), 'values are nested more than 1000 deep', 1, 1001],
])('locates fault %#', (text, message, line, column) => {
  const fault = expect.objectContaining({ message, place: { line, column } });
  expect(() => readJson(text)).toThrow(expect.objectContaining({ fault }));
});

test('stops at a limit on values', () => {
  expect(() => readJson('[1,2,3]', { maxValues: 3 })).toThrow('more than 3 values');
});
