import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createDetectingParser } from '../../../../processors/parse/detecting-parser.js';
import { createJsonParser } from '../../../../processors/parse/json/json-parser.js';
import { MemoryContent } from '../../../../schemas/content.js';
import { RecordRejection } from '../../../../schemas/processor.js';
import { faultOf, outcomesOf, written } from '../reading.js';

const parser = createJsonParser();
const brief = (outcome) =>
  outcome instanceof RecordRejection ? `line ${outcome.faults[0].place.line}` : written(outcome).data;
const read = (text, options = {}, chunkBytes?) => outcomesOf(createJsonParser(options), text, chunkBytes).map(brief);

test.each([
  '{"a":1}\n{"a":2}',
  '\ufeff{"a":1}\r\n\r\n{"a":2}\r\n',
  '{"a":1}\r{"a":2}\r',
  '{"a":1}{"a":2}',
  '{\n  "a": 1\n}\n{\n  "a": 2\n}\n',
  Buffer.from('\ufeff{"a":1}\n{"a":2}', 'utf16le'),
])('finds two values in %j', (text) => {
  expect(read(text)).toEqual([{ a: 1 }, { a: 2 }]);
  expect(faultOf(createJsonParser({ lines: false }), text).code).toBe('malformed-json');
});

test.each(['oops', '{"a":', '{"a":"x', '{"a":[', '}', '['.repeat(501) + ']'.repeat(501)])(
  'a bad line rejects only itself (%#)',
  (bad) => expect(read(`[1]\n${bad}\n{"a":3}\n`)).toEqual([[1], 'line 2', { a: 3 }]),
);

test.each(['{"a":', '{"a":oops}', '{"a":"x', '2,"b":1}', '# export'])(
  'a first line of %j rejects only itself',
  (bad) => {
    const text = `${bad}\n{"a":2,"b":1}\n{"a":3,"b":1}\n`;
    expect(outcomesOf(createDetectingParser(), text).map(brief)).toEqual(['line 1', { a: 2, b: 1 }, { a: 3, b: 1 }]);
    expect(faultOf(createJsonParser({ lines: false }), text).code).toBe('malformed-json');
  },
);

test('a bad first line needs the option unless two good ones follow', () => {
  expect(read('{"a":\n[2]\n,"b":\n[3]\n', { lines: true })).toEqual(['line 1', [2], 'line 3', [3]]);
  expect(faultOf(parser, '{"a":\n[2]\n,"b":\n[3]\n').code).toBe('malformed-json');
});

test.each(['{"orders":[', '[{"a":1},'])('the items of a list without commas below %j are no records', (first) => {
  expect(faultOf(parser, `${first}\n{"a":2}\n{"a":3}\n`).code).toBe('malformed-json');
});

test.each(['{"a":', '{"a":\n', '{"a":tr'])('a last line of %j rejects the file', (last) => {
  expect(faultOf(parser, `[1]\n[2]\n${last}`)).toMatchObject({
    place: { line: 3 },
    hint: expect.stringContaining('cut off'),
  });
});

test('an inner line of a damaged, laid-out value never becomes a record', () => {
  const text = '[1]\n[2]\n{"lines": [\n  {"sku":1}\n],,\n}\n[3]\n';
  expect(faultOf(parser, text).place.line).toBe(5);
  expect(faultOf(createJsonParser({ lines: true }), text).place.line).toBe(5);
});

test('text after a single value rejects the file', () => {
  expect(faultOf(parser, '{"a":1}\nthe end\n').place.line).toBe(2);
});

test('a block has its file’s lines and encoding', () => {
  const block = new MemoryContent(Buffer.from('{"a":\n"£"\n[\n', 'latin1'));
  const outcomes = [...parser.read(block, { version: 1, firstLine: 11, encoding: 'iso-8859-2' })].flat();
  expect(outcomes.map(brief)).toEqual(['line 11', 'Ł', 'line 13']);
  expect(written(outcomes[1])).toMatchObject({ line: 12, warnings: [] });
});

test('warns once of a guessed encoding, and strict rejects the line with a repeated key', () => {
  const records = outcomesOf(parser, Buffer.from('"ä"\nx\n"ö"', 'latin1')).filter((record) => record.warnings);
  expect(records.map(({ warnings }) => warnings.length)).toEqual([1, 0]);
  expect(read('[1]\n{"a":1,"a":2}', { strict: true })).toEqual([[1], 'line 2']);
});

test('chunks and line breaks change nothing', () => {
  const line = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.stringify(value)),
    fc.constant('{"a" 1'),
  );
  const lineBreak = fc.constantFrom('\n', '\r\n', '\r');
  const property = fc.property(fc.array(line), lineBreak, fc.integer({ min: 1, max: 9 }), (inner, end, size) => {
    const lines = ['{}', ...inner, '{}'];
    const expected = lines.map((text, index) => (text === '{"a" 1' ? `line ${index + 1}` : JSON.parse(text)));
    expect(read(lines.join(end), {}, size)).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});
