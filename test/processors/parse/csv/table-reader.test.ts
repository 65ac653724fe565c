import { expect, test } from 'vitest';
import { createCsvParser } from '../../../../processors/parse/csv/csv-parser.js';
import { sniffText } from '../../../../processors/parse/sniff-text.js';
import { dataOf, faultOf, recordOf, select, valuesAt } from '../reading.js';

const parser = createCsvParser();
const rowsOf = (text: string, options = {}) => dataOf(createCsvParser(options), text).row;
const codesOf = (record) => record.warnings.map(({ code }) => code);
const TABLE = 'sku;name;qty\nA;Nut;2\nB;Bolt;3\n';
const ROWS = [
  { sku: 'A', name: 'Nut', qty: '2' },
  { sku: 'B', name: 'Bolt', qty: '3' },
];

test.each([
  [`Orders\n${TABLE}`, 'skipped-title'],
  [`Orders;;\n;;\n${TABLE}`, 'skipped-title'],
  [`Orders, March 2024\nACME, Inc.\nPage 1\n\n${TABLE}`, 'skipped-title'],
  [`Orders;;\nCustomer:;ACME;\nDate;2024-03-01;\n\n${TABLE}`, 'skipped-title'],
  [`Article;;Amounts\n${TABLE}`, 'skipped-title'],
  [`# Exported: today, 10:00\n# Source: shop\n${TABLE}`, 'skipped-comment'],
  [TABLE.replace('\n', '\n;;pcs\n'), 'skipped-units'],
  [TABLE.replace('\n', '\n---;----;---\n'), 'skipped-units'],
  [`${TABLE}Total;;5\n`, 'skipped-total'],
  [TABLE.replace('B;', 'sku;name;qty\n\ufeffsku;name;qty\r\nB;'), 'repeated-header'],
  ['sku; name; qty\nA; "Nut"; 2\nB; Bolt ; 3\n', undefined],
  ['sku; name; qty\nA;"Nut"; 2\nB; Bolt; 3\n', undefined],
])('detects %j, and reads the clean rows from it', (text, code) => {
  expect(sniffText(Buffer.from(text), true)).toBe('csv');
  expect(rowsOf(text)).toEqual(ROWS);
  expect(codesOf(recordOf(parser, text))).toEqual(code ? [code] : []);
});

test.each([
  [`"Open; quote\na;b;c\n${TABLE}`, { skip: 2 }],
  [`a;b;c\n${TABLE}`, { required: ['SKU', 'qty'], strict: false }],
  [
    `Orders\n\n${TABLE.toUpperCase().slice(0, 13)}${TABLE.slice(13)}`,
    { header: ['sku', 'name', 'qty'], strict: false },
  ],
  [`${TABLE}Total;;9\n2 rows`, { footer: 2 }],
  [TABLE.replace('\n', '\ncode;text;count\n'), { units: true }],
  [TABLE.replace('B;', '// it"s, out\nB;'), { comment: '//' }],
  ['sku;name;qty\nA ; "Nut";2\nB;Bolt; 3\n', { trim: true }],
])('reads %j with %j', (text, options) => expect(rowsOf(text, { strict: true, ...options })).toEqual(ROWS));

test.each([
  [',name,qty\nA,Nut,n/a\nB,Bolt,3\n', 2],
  ['name,city\n\nAnn,Bonn\nBob,Rome\n', 2],
  ['currency,rate\nEUR,-\nUSD,1.1\n', 2],
  ['name,city,sales\nShell,London,5\nTotal,Paris,5\n', 2],
  ['#,name\n1,x\n', 1],
])('takes no data of %j for a title, units or totals', (text, count) => expect(rowsOf(text)).toHaveLength(count));

test('asks about a last row that is called a total and is none', () => {
  const text = 'name,sales\nShell,5\nTotal,7\n';
  expect(faultOf(parser, text)).toMatchObject({ code: 'total-row', place: { line: 3 } });
  expect(rowsOf(text, { footer: 0 })).toHaveLength(2);
});

test('keeps blanks that not every row has', () => {
  expect(rowsOf('a,b\n1, x\n')).toEqual([{ a: '1', b: ' x' }]);
  expect(rowsOf('a, b\n1, x\n', { trim: false })).toEqual([{ a: '1', b: ' x' }]);
});

test('names the option for backslashes, and reads them with it', () => {
  const text = 'a,b\n"say \\"hi\\" \\\\",C:\\tmp\\,x\n';
  expect(faultOf(parser, text).hint).toContain('escape');
  expect(rowsOf(text, { escape: '\\' })).toEqual([{ a: 'say "hi" \\', b: 'C:\\tmp,x' }]);
});

test.each(['Postal Code', ' POSTAL_CODE ', 'postal-code'])('finds the column %j as postalCode', (header) => {
  expect(valuesAt(recordOf(parser, `a,${header}\n1,2\n`), 'row', 'postalCode')).toEqual(['2']);
});

test('prefers an exact name, and refuses to choose between two others', () => {
  const record = recordOf(parser, 'Postal Code,postal_code,discount %\n1,2,3\n');
  expect(valuesAt(record, 'row', 'postal_code')).toEqual(['2']);
  expect(() => select(record, 'row', 'postalCode')).toThrow('fits the columns');
  expect(valuesAt(record, 'row', 'discount')).toEqual([]);
});

test('warns once of a column that is not there, and only of a near miss if some are required', () => {
  const hintsOf = (options) => {
    const record = recordOf(createCsvParser(options), 'sku,Weight (kg)\nA,1\nB,2\n');
    for (const name of ['weight', 'note']) select(record, 'row', name);
    return record.warnings.map(({ hint }) => hint);
  };
  expect(hintsOf({})).toEqual([expect.stringContaining('"Weight (kg)" meant'), expect.stringContaining('"sku"')]);
  expect(hintsOf({ required: ['sku'] })).toEqual(['Is "Weight (kg)" meant?']);
  expect(faultOf(createCsvParser({ required: ['price'] }), TABLE).code).toBe('missing-column');
});

test.each(['A;Nut;2\nB;Bolt;3\n', `Export;01.02.2024;Page 1\n${TABLE}`, `Prices;ACME;2024\n${TABLE}`])(
  'doubts the first row of %j, until an option settles it',
  (text) => {
    expect(codesOf(recordOf(parser, text))).toEqual(['doubtful-header']);
    for (const options of [{ skip: 0 }, { header: false }])
      expect(codesOf(recordOf(createCsvParser(options), text))).toEqual([]);
  },
);

test('takes years for names, and a value like its name in a single column for data', () => {
  expect(codesOf(recordOf(parser, 'name,2023,2024\nNut,1,2\nBolt,3,4\n'))).toEqual([]);
  expect(rowsOf('word\nword\n')).toEqual([{ word: 'word' }]);
});
