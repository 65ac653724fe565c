import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { csvParser } from '../../../processors/parse/csv.js';
import { createCsvParser } from '../../../processors/parse/csv/csv-parser.js';
import { createDetectingParser } from '../../../processors/parse/detecting-parser.js';
import { splitPreparser } from '../../../processors/preparse/split.js';
import { bytesOf, MemoryContent } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import { recordOf, select, valuesAt } from '../parse/reading.js';

const csv = createCsvParser();
const withoutLayout = {};

async function split(input, options, parser = csv) {
  const splitter = await splitPreparser.create(splitPreparser.options.parse(options), {});
  const parts = await splitter.preparse({ content: new MemoryContent(Buffer.from(input)) }, { parser });
  return parts instanceof Rejection ? parts.faults[0] : [...parts];
}

async function recordsOf(input, options, parser = csv) {
  const parts = await split(input, options, parser);
  return parts.flatMap(({ content, notes }) => [...parser.read(content, JSON.parse(JSON.stringify(notes)))].flat());
}

const rowsOf = (record) => select(record, 'row').map((row) => [row.place().line, JSON.parse(row.json())]);
const textsOf = (parts) => parts.map(({ content, notes }) => [notes.firstLine, bytesOf(content).toString()]);

test('a split file gives the rows and lines of the whole one', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1é ,;"\n#'), maxLength: 3 });
  const file = fc.record({
    rows: fc.array(fc.option(fc.tuple(cell, cell), { freq: 4 }), { maxLength: 8 }),
    top: fc.constantFrom('', 'Orders\n\n', '# note\n', 'sep=;\n'),
    header: fc.constantFrom(true, false, ['k', 'a', 'b\nc']),
    eol: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf8', 'utf16', 'utf32', 'latin1'),
    size: fc.integer({ min: 1, max: 4 }),
  });
  const written = (text) => (/[;"\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  await fc.assert(
    fc.asyncProperty(file, async ({ rows, top, header, eol, encoding, size }) => {
      const lines = rows.map((row) => (row ? ['x', ...row].map(written).join(';') : ''));
      const bytes = iconv.encode(top.replaceAll('\n', eol) + ['k;a;"b\nc"', 'x;1;2', ...lines].join(eol), encoding);
      const parser = createCsvParser({ header });
      const whole = recordOf(parser, bytes);
      const records = await recordsOf(bytes, { rows: size }, parser);
      expect(records.flatMap(rowsOf)).toEqual(rowsOf(whole));
      expect(records).toHaveLength(Math.ceil(rowsOf(whole).length / size));
      expect(records.flatMap(({ warnings }) => warnings)).toEqual(whole.warnings);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('detects nothing anew in a block', async () => {
  const records = await recordsOf('name;sum\nA;1\nTotal;1\n%PDF-; 2\nB;3\nTotal;7\n', { rows: 2 });
  expect(records.flatMap(rowsOf).map(([, row]) => Object.values(row).join())).toEqual([
    'A,1',
    'Total,1',
    '%PDF-, 2',
    'B,3',
  ]);
});

test.each([
  ['a,b\n1,2\n3,4\n5,"6\n', 'unclosed-quote', 4],
  ['a,b\n1,2\n3,4\n5,6,7\n', 'too-many-cells', 4],
  ['a,b\n1,2\n3,4\n5', 'truncated-row', 4],
])('rejects all of %j before the first block', async (text, code, line) => {
  expect(await split(text, { rows: 1 })).toMatchObject({ code, place: { line } });
});

test('filters rows, puts off cuts and supplies a header', async () => {
  const options = { rows: 1, header: 'kind,n', filter: '^[HD],\\d$', expression: '^H' };
  expect((await recordsOf('H,1\r\nX,1,1\r\nD,2\r\nH,3\r\n', options)).map(rowsOf)).toEqual([
    [
      [1, { kind: 'H', n: '1' }],
      [3, { kind: 'D', n: '2' }],
    ],
    [[4, { kind: 'H', n: '3' }]],
  ]);
});

test('a file of only a header gives a record without rows', async () => {
  expect((await recordsOf('a,b\n', { rows: 2 })).map(rowsOf)).toEqual([[]]);
});

test.each([
  [
    'a\r\nb\r\n\r\nc\r\n\r\n',
    { rows: 2 },
    [
      [1, 'a\r\nb\r\n'],
      [4, 'c\r\n'],
    ],
  ],
  [
    'a\rb\rc',
    { rows: 2 },
    [
      [1, 'a\rb\r'],
      [3, 'c'],
    ],
  ],
  [
    'a\nb\r\nc',
    { rows: 1, eol: 'crlf' },
    [
      [1, 'a\nb\r\n'],
      [2, 'c'],
    ],
  ],
  [
    '{"a":1}\n{"a":2}\n',
    { rows: 1 },
    [
      [1, '{"a":1}\n'],
      [2, '{"a":2}\n'],
    ],
  ],
  [
    'x\nH1\nx\nD1\nH2\n',
    { rows: 1, filter: '^[HD]', expression: '^H', header: 'new' },
    [
      [1, 'new\nH1\n\nD1\n'],
      [4, 'new\nH2\n'],
    ],
  ],
])('cuts %j at line ends', async (text, options, blocks) => {
  expect(textsOf(await split(text, options, withoutLayout))).toEqual(blocks);
});

test('cuts UTF-16 between characters, across reads', async () => {
  const lines = Array.from({ length: 9000 }, (_, index) => `line \u0A41\u4E00 ${index}\n`);
  const parts = await split(Buffer.from(`\uFEFF${lines.join('')}`, 'utf16le'), { rows: 5000 }, withoutLayout);
  expect(parts.map(({ content }) => bytesOf(content).toString('utf16le'))).toEqual([
    lines.slice(0, 5000).join(''),
    lines.slice(5000).join(''),
  ]);
  expect(parts[1].notes).toMatchObject({ firstLine: 5001, encoding: 'UTF-16LE' });
});

test.each(['<a>\n<b/>\n</a>', '[\n{"a":1},\n{"a":2}\n]', "UNB+UNOA:1+A+B+240101:1200+1'\nUNZ+0+1'\n"])(
  'refuses to cut %j',
  async (text) => expect(await split(text, { rows: 1 }, withoutLayout)).toMatchObject({ code: 'cannot-split' }),
);

test('refuses a block that never ends', async () => {
  const fault = await split(`${'x'.repeat(99_999)}\n`.repeat(330), { rows: 329, expression: '^H' }, withoutLayout);
  expect(fault).toMatchObject({ code: 'too-large', place: { line: 1 } });
});

test('keeps quoted line breaks whole for a layout of several line types', async () => {
  const records = { order: { match: 'H', fields: [{ name: 'kind' }, { name: 'note' }] } };
  const parser = await csvParser.create(csvParser.options.parse({ records }), {});
  const blocks = await recordsOf('H;"a\nb"\nH;c,d\n', { rows: 1 }, parser);
  expect(blocks.map((record) => valuesAt(record, 'order', 'note'))).toEqual([['a\nb'], ['c,d']]);
});

test('cuts a nested layout only at an expression', async () => {
  const records = { order: { match: 'H', records: { line: { match: 'D' } } } };
  const parser = await csvParser.create(csvParser.options.parse({ records }), {});
  const text = 'H;1\nD;1\nH;2\n';
  expect(await split(text, { rows: 1 }, parser)).toMatchObject({ code: 'cannot-split' });
  expect(await split(text, { rows: 1, expression: '^H' }, parser)).toHaveLength(2);
});

test('a bad first line of JSON Lines rejects only itself', async () => {
  const outcomes = await recordsOf('{"a":\n{"a":2}\n{"a":3}\n', { rows: 2 }, createDetectingParser());
  expect(outcomes.map((outcome) => outcome.faults?.[0].place.line ?? JSON.parse(outcome.json()).data)).toEqual([
    1,
    { a: 2 },
    { a: 3 },
  ]);
});
