import { describe, expect, it } from 'vitest';
import { MemoryContent } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import { RecordRejection } from '../../../schemas/processor.js';
import { TOP } from '../../../schemas/vocabulary.js';
import { fixed, ORDERS, records } from './layout/samples.js';
import { dataOf, expectSameWhenDecoded, faultOf, outcomesOf, recordOf, select, written } from './reading.js';

const parser = fixed({ records });
const around = { header: { sender: 'ACME' }, trailer: { count: 2 } };
const cheese = { name: 'Käse', price: 12.5 };
const bread = { name: 'Brot', price: 3 };
const first = { number: '001', day: '2024-12-31', item: [cheese, bread], note: [{ text: 'keep cool' }] };
const second = { number: '002', day: '2025-01-01', item: [{ name: 'Milch', price: 0.99 }] };
const pair = [
  { name: 'a', length: 3 },
  { name: 'b', length: 2, type: 'integer' },
];
const allData = (options: object, input: string) =>
  outcomesOf(fixed(options), input).map((outcome) => written(outcome).data);

describe('nesting', () => {
  it('puts each line under its parent', () => {
    expect(written(recordOf(parser, ORDERS))).toMatchObject({ format: 'fixed', warnings: [] });
    expect(dataOf(parser, ORDERS)).toEqual({ ...around, order: [first, second] });
  });

  it('knows the line of each value, also when decoded', () => {
    const record = recordOf(parser, ORDERS);
    expect(select(record, 'order', 'item', 'price').map((node) => node.place())).toEqual([
      { line: 3, path: 'order[1].item[1].price' },
      { line: 6, path: 'order[1].item[2].price' },
      { line: 9, path: 'order[2].item[1].price' },
    ]);
    expect(select(record, 'order', '*').map((node) => node.place().line)).toEqual([2, 2, 3, 5, 6, 8, 8, 9]);
    expectSameWhenDecoded(parser, record, ['order', 'item', 'price', 'trailer']);
  });

  it.each([
    ['unknown-line', 5, ORDERS.replace('Nkeep', 'Xkeep')],
    ['orphan-line', 2, ORDERS.replace('O001311224\n', '')],
    ['repeated-line', 2, `HACME\n${ORDERS}`],
    ['after-trailer', 11, ORDERS + ORDERS],
    ['missing-trailer', 9, ORDERS.replace('T02\n', '')],
    ['truncated-line', 9, ORDERS.slice(0, -7)],
    ['not-text', 1, ORDERS.replace('ACME', 'AC\0E')],
    ['empty-document', undefined, '\n \n\x1a'],
  ])('rejects the whole file with %s', (code, line, input) => {
    for (const options of [{}, { each: 'order' }, { rows: 1 }]) {
      const fault = faultOf(fixed({ records, ...options }), input);
      expect([fault.code, fault.place.line]).toEqual([code, line]);
    }
  });

  it('wants the required lines of a group', () => {
    const group = { match: 'G', records: { a: { match: 'A', required: true }, end: { match: 'E', trailer: true } } };
    const grouped = fixed({ records: { group } });
    expect(faultOf(grouped, 'G\nE\n').message).toBe('the group of line 1 ends without its a line');
    expect(faultOf(grouped, 'G\nA\nG\nA\nE\n')).toMatchObject({ code: 'missing-trailer', place: { line: 3 } });
    expect(faultOf(grouped, 'G\nA\nE\nA\n').code).toBe('orphan-line');
  });

  it('skips a line with those that belong to it', () => {
    const skipping = { ...records, order: { ...records.order, skip: true } };
    expect(dataOf(fixed({ records: skipping }), ORDERS)).toEqual(around);
  });
});

describe('match codes', () => {
  it.each([
    [{ equals: 'AB' }, [1]],
    [{ equals: 'B', start: 2 }, [1, 2]],
    [{ equals: 'BC', start: 2, length: 4 }, [2]],
    [{ startsWith: 'AB ' }, [1]],
    [{ endsWith: 'C' }, [2, 3]],
    [{ contains: 'BC' }, [2]],
    [{ isNot: 'AB' }, [2, 3]],
    [{ notStartsWith: 'A' }, [3]],
    [
      ['X', { equals: 'AB' }],
      [1, 3],
    ],
    [{ startsWith: 'A', and: { endsWith: 'C' } }, [2]],
  ])('%j takes the lines %j', (match, lines) => {
    const record = recordOf(fixed({ records: { other: { skip: true }, hit: { match } } }), 'AB\nABC \nXC\n');
    expect(select(record, 'hit').map((node) => node.place().line)).toEqual(lines);
  });

  it('lets the longer code win between levels, and then the inner one', () => {
    const layout = {
      group: { match: 'V0', records: { value: { match: 'V' }, note: { match: 'N' } } },
      note: { match: 'N' },
    };
    expect(dataOf(fixed({ records: layout }), 'N\nV0\nV1\nN\nV0\n')).toEqual({
      note: [{}],
      group: [{ value: [{}], note: [{}] }, {}],
    });
  });

  it('gives no orphan to a type that takes any line', () => {
    const layout = { order: { match: 'O', records: { item: { match: 'I' } } }, other: { skip: true } };
    expect(faultOf(fixed({ records: layout }), 'I\nO\n').code).toBe('orphan-line');
  });
});

describe('records', () => {
  it('are one for each line of a type, with the header and the trailer', () => {
    expect(allData({ records, each: 'order' }, ORDERS)).toEqual([
      { ...around, order: [first] },
      { ...around, order: [second] },
    ]);
    expect(allData({ records, rows: 1 }, ORDERS)).toEqual(allData({ records, each: 'order' }, ORDERS));
  });

  it('keep the groups around a nested type, and never span two', () => {
    const input = ORDERS.replace('Nkeep cool\n', '').replace('IKäse', 'Nkeep cool\nIKäse');
    expect(allData({ records, each: 'item' }, input).map(({ order }) => order)).toEqual([
      [{ ...first, note: first.note[0], item: [cheese] }],
      [{ ...first, note: first.note[0], item: [bread] }],
      [second],
    ]);
    expect(allData({ records, each: 'item', rows: 5 }, input).map(({ order }) => order[0].item.length)).toEqual([2, 1]);
    expect(faultOf(fixed({ records, each: 'item' }), ORDERS)).toMatchObject({ code: 'late-line', place: { line: 5 } });
  });

  it('fail alone for a bad value, but together for one in the header', () => {
    const input = ORDERS.replace('01250', '012x0');
    const [bad, good] = outcomesOf(fixed({ records, each: 'order' }), input);
    expect(bad).toBeInstanceOf(RecordRejection);
    expect(written(bad!)).toMatchObject([{ place: { line: 3, column: 7, path: 'order.item.price' } }]);
    expect(written(good!).data.order).toEqual([second]);
    expect(faultOf(parser, input).code).toBe('not-a-number');
    expect(faultOf(fixed({ records, each: 'order' }), ORDERS.replace('ACME', 'ACMES')).code).toBe('long-line');
  });

  it('are blocks of whole groups past 16 MB', () => {
    const order = `O001311224\nN${'x'.repeat(4000)}\nIBrot 00300\n`;
    const blocks = outcomesOf(parser, `HACME\n${order.repeat(4100)}T02\n`).map(written);
    expect(blocks.map(({ warnings }) => warnings[0]?.code)).toEqual(['cut-into-blocks', undefined]);
    expect(blocks.flatMap(({ data }) => data.order.map(({ item }: typeof first) => item.length))).toEqual(
      Array(4100).fill(1),
    );
    expect(blocks[1].data).toMatchObject(around);
  });
});

describe('lines', () => {
  const rows = { row: [{ a: 'äb', b: 1 }, { a: 'cde', b: 22 }] }; // prettier-ignore

  it.each(['äb 01cde22', 'äb 01cde22\r\n', 'äb 01\ncde22\n', 'äb 01cde22\x1a'])('of a set length: %j', (input) => {
    expect(dataOf(fixed({ fields: pair, lineLength: 5 }), input)).toEqual(rows);
  });

  it.each(['äb 01cde2', 'äb 01cde\n'])('of a set length are cut off in %j', (input) => {
    expect(faultOf(fixed({ fields: pair, lineLength: 5 }), input)).toMatchObject({
      code: 'truncated-line',
      place: { line: 2 },
    });
  });

  it('may be counted in bytes of the file’s encoding', () => {
    const bytes = fixed({ fields: pair, positions: 'bytes' });
    expect(dataOf(bytes, 'äb01\ncde22\n')).toEqual(rows);
    expect(dataOf(bytes, Buffer.from('äb 01\ncde22\n', 'latin1'))).toEqual(rows);
    expect(dataOf(fixed({ fields: pair, positions: 'bytes', lineLength: 5 }), 'äb01cde22')).toEqual(rows);
    expect(faultOf(bytes, 'abä1\n').code).toBe('split-character');
  });

  it('that are short get a warning, which strict makes an error and trimmed lifts', () => {
    expect(recordOf(fixed({ fields: pair }), 'ab\ncd\n').warnings).toMatchObject([{ code: 'short-line' }]);
    expect(faultOf(fixed({ fields: pair, strict: true }), 'ab\n').code).toBe('short-line');
    expect(recordOf(fixed({ fields: pair, trimmed: true }), 'ab\n').warnings).toEqual([]);
    expect(recordOf(fixed({ fields: pair, trimmed: true }), 'ab').warnings).toMatchObject([{ code: 'truncated-line' }]);
  });

  it('of a block count from its place in the file', async () => {
    const notes = { version: 1, firstLine: 40, encoding: 'iso-8859-2' } as const;
    const content = new MemoryContent(Buffer.from('\xb3b 01\n', 'latin1'));
    const [record] = [...(await fixed({ fields: pair }).read(content, notes))].flat();
    if (record === undefined || record instanceof Rejection) throw new Error('no record');
    expect(select(record, 'row', 'a').map((node) => [node.value(), node.place().line])).toEqual([['łb', 40]]);
    expect(parser.rowLayout?.(content)).toMatchObject({ faults: [{ code: 'cannot-split' }] });
  });
});

describe('lint', () => {
  it('knows the names of a layout', () => {
    const { vocabulary } = parser;
    expect(vocabulary?.objectionTo('price', 'item')).toBeUndefined();
    expect(vocabulary?.objectionTo('price', undefined)).toBeUndefined();
    expect(vocabulary?.objectionTo('prize', 'item')?.hint).toBe('did you mean price?');
    expect(vocabulary?.objectionTo('item', TOP)?.hint).toBe('it is at $root.order.item');
    expect(vocabulary?.objectionTo('comment', TOP)?.message).toBe('comment is in no record');
  });

  it.each([
    [{}, 'either fields'],
    [{ records, each: 'ordr' }, 'no type of line ordr'],
    [{ records, each: 'comment' }, 'is skipped'],
    [{ records: { a: { match: 'A' }, b: { match: 'A' } } }, 'a takes every line'],
    [{ records: { a: { match: { equals: 'A', contains: 'B' } } } }, 'a match code has one of'],
    [{ records: { a: { fields: pair, records: { b: { match: 'B' } } } } }, 'already has a field b'],
  ])('refuses a layout that cannot work, case %#', (options, message) => {
    expect(() => fixed(options)).toThrow(message);
  });
});
