import fc from 'fast-check';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { createLayoutCsvParser } from '../../../../processors/parse/layout/csv-layout-parser.js';
import { layoutOptions } from '../../../../processors/parse/layout/options.js';
import { checkOptions } from '../../../../schemas/check-options.js';
import { dataOf, expectSameWhenDecoded, faultOf, outcomesOf, recordOf, select, written } from '../reading.js';

function csv(layout: object, others = {}) {
  return createLayoutCsvParser({ ...checkOptions(z.strictObject(layoutOptions), layout), ...others });
}

const item = { match: 'D', fields: [{ filler: 1 }, 'name', { name: 'price', decimals: 2 }] };
const parser = csv({
  records: {
    order: { match: { equals: 'H' }, fields: [{ name: 'day', column: 2, pattern: 'dd.MM.yy' }], records: { item } },
    other: { match: { startsWith: 'test', column: 2 }, skip: true },
  },
});
const ORDER = 'H;31.12.24\nD;"two\nlines";1250\nDX;test run\nD;b;"3,5";;\n';

it('nests rows by a cell', () => {
  const items = [
    { name: 'two\nlines', price: 12.5 },
    { name: 'b', price: 3.5 },
  ];
  expect(dataOf(parser, ORDER)).toEqual({ order: [{ day: '2024-12-31', item: items }] });
  const record = recordOf(parser, ORDER);
  expect(select(record, 'order', 'item').map((node) => node.place().line)).toEqual([2, 5]);
  expectSameWhenDecoded(parser, record, ['order', 'item', 'price']);
});

it.each([
  ['too-many-cells', 'D;a;b;1\n'],
  ['not-a-number', 'D;a;b\n'],
  ['unknown-line', 'X;a\n'],
  ['truncated-line', 'D;a'],
])('locates %s', (code, row) => {
  expect(faultOf(parser, ORDER + row)).toMatchObject({ code, place: { line: 6 } });
});

it('holds plain fields to the header', () => {
  const fields = ['name', { name: 'unitPrice', decimals: 2 }];
  const data = { row: [{ name: 'a', unitPrice: 1.5 }] };
  expect(dataOf(csv({ fields }), 'Name,Unit price\na,150\n')).toEqual(data);
  expect(dataOf(csv({ fields }, { header: false }), 'a,150\n')).toEqual(data);
  expect(faultOf(csv({ fields }), 'Unit price,Name\n150,1\n').code).toBe('unexpected-header');
  expect(faultOf(csv({ fields }), 'a,150\nb,2\n').code).toBe('unexpected-header');
});

it('reads the same whatever the delimiter, line ends, encoding and chunks', () => {
  const name = fc.string({ unit: fc.constantFrom(...'aä€,;|\t"\n') }).map((text) => `<${text}>`);
  const orders = fc.array(fc.array(fc.tuple(name, fc.nat(99_999)), { minLength: 1 }), { minLength: 1, maxLength: 4 });
  const form = fc.record({
    delimiter: fc.constantFrom(...',;|\t'),
    end: fc.constantFrom('\n', '\r\n'),
    encoding: fc.constantFrom('utf8', 'utf16le'),
    chunk: fc.integer({ min: 1, max: 40 }),
  });
  const property = fc.property(orders, form, (sent, { delimiter, end, encoding, chunk }) => {
    const rows = sent.flatMap((items) => [
      ['H', '31.12.24'],
      ...items.map(([text, cents]) => ['D', `"${text.replaceAll('"', '""')}"`, cents]),
    ]);
    const bytes = Buffer.from(`\ufeff${rows.map((row) => row.join(delimiter) + end).join('')}`, encoding);
    const order = sent.map((items) => ({
      day: '2024-12-31',
      item: items.map(([text, cents]) => ({ name: text, price: cents / 100 })),
    }));
    expect(outcomesOf(parser, bytes, chunk).map((record) => written(record).data)).toEqual([{ order }]);
  });
  fc.assert(property, { seed: 4 });
});

it('gives a record or a fault for damaged input, whatever the chunks', () => {
  const added = fc.string({ unit: fc.constantFrom(...'HD;,"\r\n\0 1'), maxLength: 3 });
  const property = fc.property(fc.nat(ORDER.length), fc.nat(5), added, (at, lost, text) => {
    const input = ORDER.slice(0, at) + text + ORDER.slice(at + lost);
    const outcomes = outcomesOf(parser, input).map(written);
    expect(outcomes).toHaveLength(1);
    expect(outcomesOf(parser, input, 3).map(written)).toEqual(outcomes);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});
