import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createJsonParser } from '../../../processors/parse/json/json-parser.js';
import { NumberText } from '../../../schemas/tree.js';
import { dataOf, expectSameWhenDecoded, faultOf, outcomesOf, recordOf, select, valuesAt } from './reading.js';

const parser = createJsonParser();

test('holds the document’s own value', () => {
  expect(recordOf(parser, '{ "a": 1.10 }').json()).toBe('{"format":"json","warnings":[],"data":{"a":1.10}}');
});

test('is walked by name, position and *', () => {
  const record = recordOf(parser, '{"lines":[{"sku":"","n":1.0},{"sku":null}],"grid":[["a","b"]],"by":{"2024":true}}');
  expect(valuesAt(record, 'lines', 'sku')).toEqual(['', undefined]);
  expect(valuesAt(record, 'lines', 'n')).toEqual([new NumberText('1.0')]);
  expect(valuesAt(record, 'grid', 2)).toEqual(['b']);
  expect(valuesAt(record, 'by', 2024)).toEqual([true]);
  expect(select(record, '*').map((node) => node.place().path)).toEqual(['lines[1]', 'lines[2]', 'grid[1]', 'by']);
  expect(select(record, 'lines')[1].parent().json()).toBe(record.root().json());
});

test('reaches the items of a top-level array', () => {
  const record = recordOf(parser, '[{"id":"a"},{"id":"b"}]');
  expect(valuesAt(record, 'id')).toEqual(['a', 'b']);
  expect(valuesAt(record, '*', 'id')).toEqual(['a', 'b']);
  expect(select(record, 'id')[1].place()).toEqual({ path: '$root.2.id' });
});

test('warns of a repeated key, and rejects it when strict', () => {
  const text = '{"a":"x",\n"a":"y"}';
  expect(valuesAt(recordOf(parser, text), 'a')).toEqual(['y']);
  expect(recordOf(parser, text).warnings).toMatchObject([{ code: 'duplicate-key', place: { line: 2, column: 1 } }]);
  expectSameWhenDecoded(parser, recordOf(parser, text), ['a']);
  expect(faultOf(createJsonParser({ strict: true }), text).code).toBe('duplicate-key');
});

test('refuses what is empty, too deep or too large', () => {
  expect(faultOf(parser, ' \n').code).toBe('empty-document');
  expect(faultOf(parser, '['.repeat(501)).code).toBe('too-deep');
  const unread = { size: 65e6, slice: () => expect.unreachable(), chunks: () => expect.unreachable() };
  const tooLarge = [{ faults: [{ code: 'too-large', hint: expect.stringContaining('`records`') }] }];
  expect([...createJsonParser({ lines: false }).read(unread)]).toMatchObject(tooLarge);
  expect(outcomesOf(parser, Buffer.alloc(65e6, 'x').fill('"', 0, 1))).toMatchObject(tooLarge);
});

test('a decoded record is the same to a mapping', () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 3, stringUnit: fc.constantFrom('a', '1') }), (value) =>
      expectSameWhenDecoded(parser, recordOf(parser, JSON.stringify(value)), ['a', '1', '', '*']),
    ),
    { seed: 1 },
  );
  expect(() => parser.decode('{"format":"xml","data":{}}')).toThrow('not a record');
});

test.each([
  ['{"a":1,}', 'no comma after the last'],
  ['// note\n{}', 'no comments'],
  ['{“a”:1}', 'straight double quotes'],
  ['{"a":\u00a01}', 'no-break'],
  ['{"a":NaN}', 'only words'],
])('names the slip in %j', (text, hint) => {
  expect(faultOf(parser, text).hint).toContain(hint);
  expect(faultOf(createJsonParser({ records: 'b' }), text).hint).toContain(hint);
});

test('names a guessed encoding beside the syntax that it broke', () => {
  const shiftJis = Buffer.from('{"a":"\x95\x5c\x83\x54"}', 'latin1');
  const faults = [{ code: 'malformed-json' }, { code: 'guessed-encoding' }];
  expect(outcomesOf(parser, shiftJis)).toMatchObject([{ faults }]);
  expect(outcomesOf(createJsonParser({ records: 'a' }), shiftJis)).toMatchObject([{ faults }]);
  expect(valuesAt(recordOf(createJsonParser({ encoding: 'shift_jis' }), shiftJis), 'a')).toEqual(['表サ']);
});

test('null in place of the array of records is no record', () => {
  const cutting = createJsonParser({ records: 'batches.orders' });
  expect(dataOf(cutting, '{"batches":[{"orders":null},{"orders":[{"id":1}]}]}')).toEqual({ id: 1 });
  expect(faultOf(cutting, '{"batches":[{"orders":null}]}').code).toBe('no-records');
});
