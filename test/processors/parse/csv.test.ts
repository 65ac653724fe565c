import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvParser } from '../../../processors/parse/csv.js';
import { createCsvParser } from '../../../processors/parse/csv/csv-parser.js';
import { RecordRejection } from '../../../schemas/processor.js';
import { dataOf, expectSameWhenDecoded, faultOf, outcomesOf, recordOf, select, valuesAt, written } from './reading.js';

const parser = createCsvParser();
const rowsOf = (text: string | Buffer, options = {}) => dataOf(createCsvParser(options), text).row;

test.each([
  'id,name\n007,"Kö, ln"\n8,\n',
  'id;name\r\n007;Kö, ln\r\n8;',
  'id\tname\r007\tKö, ln\r8\t\r',
  'id|name\n007|Kö, ln\r\n8|\n\x1a',
  '\uFEFFsep=:\r\nid:name\r\n007:Kö, ln\r\n8:\r\n',
  '\n"id"," name "\r\n\r\n"007","Kö, ln"\r\n,\r\n  \r\n"8",""\r\n',
  'id;name;\n007;Kö, ln;\n8;;;\n',
  '# exported today\nid;name\n007;Kö, ln\n8;\n',
  Buffer.from('id;name\n007;Kö, ln\n8;\n', 'latin1'),
  Buffer.from('\uFEFFid\tname\r\n007\tKö, ln\r\n8\t\r\n', 'utf16le'),
])('reads the same rows from %j', (text) => {
  expect(rowsOf(text)).toEqual([
    { id: '007', name: 'Kö, ln' },
    { id: '8', name: '' },
  ]);
});

test('takes a delimiter, a quote and a header as told', () => {
  expect(rowsOf("a~b\n'x~''y'~\"\n", { delimiter: '~', quote: "'" })).toEqual([{ a: "x~'y", b: '"' }]);
  expect(rowsOf('a,b\n"x,y\n', { quote: false })).toEqual([{ a: '"x', b: 'y' }]);
  expect(rowsOf('a,b\nc,d,e\n', { header: false })).toEqual([
    { 1: 'a', 2: 'b' },
    { 1: 'c', 2: 'd', 3: 'e' },
  ]);
  expect(rowsOf('1,2\n', { header: ['x', 'y'] })).toEqual([{ x: '1', y: '2' }]);
  expect(rowsOf('x,y\n1,2\n', { header: ['x', 'y'] })).toEqual([{ x: '1', y: '2' }]);
  expect(rowsOf('x,y\n')).toEqual([]);
  expect(rowsOf('#\n1\n')).toEqual([{ '#': '1' }]);
});

test.each([
  { delimiter: ';;' },
  { header: ['a', 'a'] },
  { rows: 0 },
  { encoding: 'hex' },
  { delimiter: "'", quote: "'" },
])('refuses the options %j', (options) => expect(csvParser.options.safeParse(options).success).toBe(false));

test('keeps columns whose headers are numeric, blank or repeated', () => {
  const record = recordOf(parser, 'a,2024,,a,a_2,1\nu,v,w,x,y,z\n');
  expect(record.root().json()).toBe('{"row":[{"a":"u","2024":"v","3":"w","a_3":"x","a_2":"y","1":"z"}]}');
  expect(valuesAt(record, 'row', 1)).toEqual(['u']);
  expect(valuesAt(record, 'row', '1')).toEqual(['z']);
  expect(valuesAt(record, 'row', '*').join('')).toBe('uvwxyz');
});

test('knows each row’s line', () => {
  const record = recordOf(parser, 'a,unit price\n"x\r\ny",1\n\nz,2\nz,3\n');
  expect(valuesAt(record, 'row', 'a')[0]).toBe('x\r\ny');
  expect(select(record, 'row').map((row) => row.place().line)).toEqual([2, 5, 6]);
  expect(select(record, 'row', 2)[1].place()).toEqual({ line: 5, path: 'row[2].`unit price`' });
});

test.each([
  ['a,b\n1,2\n3,4,5\n', 'too-many-cells', 3],
  ['name\nDoe, Jane\nRoe, Rick\n', 'too-many-cells', 2],
  ['a,b,c\n1,2,3\n4,5', 'truncated-row', 3],
  ['a,b\n1,2\n3,"x\n4,5\n', 'unclosed-quote', 3],
  ['a,b\n1,"x"y"\n', 'stray-quote', 2],
  ['a,b\n1,2\n3,\0\0', 'not-text', 3],
  ['%PDF-1.7\n', 'unknown-format', undefined],
  ['a|b\n1|"first line\nsecond li', 'unclosed-quote', 2],
  ['\n\n', 'empty-document', undefined],
])('rejects %j', (text, code, line) => {
  const fault = faultOf(parser, text);
  expect([fault.code, fault.place.line]).toEqual([code, line]);
});

test.each([
  ['a,b\n1\n2,3\n', 'too-few-cells'],
  ['Orders,,\na,b,c\n1,2,3\n', 'skipped-title'],
  [',b,c\n1,2,3\n', 'unnamed-column'],
  ['a`b\n1`2\n', 'guessed-delimiter'],
  ["a,b\n1,'x'\n", 'single-quotes'],
  ['a|b\n"x|1\ny|2\n', 'guessed-quote'],
  ['a,b;c\n1,2;3\n', 'guessed-delimiter'],
])('warns of %j, and rejects it when strict', (text, code) => {
  expect(recordOf(parser, text).warnings).toMatchObject([{ code }]);
  expect(faultOf(createCsvParser({ strict: true }), text).code).toBe(code);
});

test('cuts blocks of rows, and a bad row rejects only its block', () => {
  const outcomes = outcomesOf(createCsvParser({ rows: 2 }), 'a,b\n1,\n2,\n3,,x\n4,\n5,\n');
  expect(outcomes).toHaveLength(3);
  expect(outcomes[1]).toBeInstanceOf(RecordRejection);
  expect(written(outcomes[2])).toMatchObject({ lines: [[1, 6]], data: { row: [{ a: '5', b: '' }] } });
});

test('cuts a large file by itself, and checks it before the first record', () => {
  const text = `a,b\n${`1,${'x'.repeat(1500)}\n`.repeat(11_000)}`;
  const records = outcomesOf(parser, text).map(written);
  expect(records.map(({ data }) => data.row.length)).toEqual([5000, 5000, 1000]);
  expect(records[0].warnings).toMatchObject([{ code: 'cut-into-blocks' }]);
  expect(faultOf(parser, `${text}2,"x`)).toMatchObject({ code: 'unclosed-quote', place: { line: 11_002 } });
  expect(faultOf(parser, `a,b\n"${text}`).code).toBe('row-too-long');
});

const cell = fc.string({ unit: fc.constantFrom(...'a1é ,;"\n\r'), maxLength: 3 });
const table = fc.array(
  fc.tuple(
    cell.map((text) => `k${text}`),
    cell,
    cell,
  ),
  { minLength: 1, maxLength: 5 },
);
const quoteIfNeeded = (text: string) => (/[,;"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

test('reads back any cells, wherever the chunks end', () => {
  const newlines = fc.constantFrom('\n', '\r\n', '\r');
  fc.assert(
    fc.property(table, fc.constantFrom(...',;\t|'), newlines, fc.integer({ min: 1, max: 7 }), (rows, by, eol, size) => {
      // The long row carries the others past the sample, to where the text is split as it comes.
      const all = [['a', 'b', 'c'], ['x'.repeat(65_536), '', ''], ...rows];
      const bytes = Buffer.from(all.map((row) => row.map(quoteIfNeeded).join(by) + eol).join(''));
      function* chunks() {
        yield bytes.subarray(0, 65_540);
        for (let start = 65_540; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
      }
      const steps = [...parser.read({ size: bytes.length, slice: (start, end) => bytes.subarray(start, end), chunks })];
      const [record] = steps.flat().map(written);
      expect(record).toEqual(written(recordOf(parser, bytes)));
      expect(record.data.row.slice(1).map(Object.values)).toEqual(rows);
    }),
    { seed: 1 },
  );
});

test('a decoded record is the same to a mapping', () => {
  const names = ['a', 'a_2', '1', '2', '3', '', '__proto__'];
  const header = fc.array(fc.constantFrom(...names), { minLength: 3, maxLength: 4 });
  fc.assert(
    fc.property(header, table, fc.boolean(), (cells, rows, hasHeader) => {
      const lines = [[...cells, 'z'], ...rows].map((row) => `${row.map(quoteIfNeeded).join(',')}\n`);
      const record = recordOf(createCsvParser({ header: hasHeader }), lines.join(''));
      expectSameWhenDecoded(parser, record, [...names, 'row', '*']);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('warns where the delimiter that is set leaves one column, and another fits', () => {
  const warningsOf = (text: string) => recordOf(createCsvParser({ delimiter: ';' }), text).warnings;
  expect(warningsOf('sku,qty\nA,1\n')).toMatchObject([{ code: 'unused-delimiter' }]);
  expect(warningsOf('price\n1,5\n')).toEqual([]);
  expect(warningsOf('sku;a,b\nA;1,5\n')).toEqual([]);
});
