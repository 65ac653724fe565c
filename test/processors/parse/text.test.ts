import { expect, it } from 'vitest';
import { createTextParser } from '../../../processors/parse/lines/text-parser.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import { dataOf, expectSameWhenDecoded, faultOf, outcomesOf, recordOf, select, written } from './reading.js';

const parser = createTextParser();

it.each([' ä\n\nb \n', ' ä\r\n\r\nb ', ' ä\r\rb \r\x1a', Buffer.from('\uFEFF ä\r\n\r\nb \r\n', 'utf16le')])(
  'keeps the lines as written, case %#',
  (input) => {
    expect(written(recordOf(parser, input))).toMatchObject({ format: 'text', data: { line: [' ä', '', 'b '] } });
    expect(outcomesOf(parser, input, 1).map(written)).toEqual(outcomesOf(parser, input).map(written));
  },
);

it('makes blocks that know their lines', () => {
  const blocks = outcomesOf(createTextParser({ rows: 2 }), 'a\nb\nc\nd\ne') as ParsedRecord[];
  expect(blocks.map((block) => written(block).data.line)).toEqual([['a', 'b'], ['c', 'd'], ['e']]);
  expect(select(blocks[1]!, 'line')[1]?.place()).toEqual({ line: 4, path: 'line[2]' });
  expectSameWhenDecoded(parser, blocks[1]!, ['line']);
});

it('reads a code page, and says when it guessed one', () => {
  const bytes = Buffer.from('\xb3\n', 'latin1');
  expect(dataOf(createTextParser({ encoding: 'iso-8859-2' }), bytes)).toEqual({ line: ['ł'] });
  expect(recordOf(parser, bytes).warnings).toMatchObject([{ code: 'guessed-encoding' }]);
  expect(faultOf(createTextParser({ strict: true }), bytes).code).toBe('guessed-encoding');
});

it.each([
  ['empty-document', ''],
  ['not-text', 'first line\nsecond line\nthird\0line\n'],
  ['line-too-long', `a\n${'b'.repeat(4_000_001)}`],
])('rejects with %s before any record', (code, input) => {
  expect(faultOf(createTextParser({ rows: 1 }), input).code).toBe(code);
});
