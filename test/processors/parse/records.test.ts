import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createJsonParser } from '../../../processors/parse/json/json-parser.js';
import { createXmlParser } from '../../../processors/parse/xml/xml-parser.js';
import { MemoryContent } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import { expectSameWhenDecoded, faultOf, outcomesOf, recordOf, select, written } from './reading.js';

const xml = (records, keep?) => createXmlParser({ records, keep });
const json = (records, keep?) => createJsonParser({ records, keep });
const read = (parser, text, chunkBytes?) => outcomesOf(parser, text, chunkBytes).map(written);
const data = (parser, text) => read(parser, text).map((record) => record.data);
const kept = (parser, text) => read(parser, text).map((record) => record.kept);

const ORDERS = `<o:Orders xmlns:o="urn:orders" sender="A">
  <Batch>7</Batch>
  <o:Order><ID>1</ID></o:Order>
  <o:Order><ID>2</ID></o:Order>
  <Trailer><Count>2</Count><Note>end</Note></Trailer>
</o:Orders>`;

describe('XML', () => {
  test.each([
    'Orders.Order',
    '/Orders/Order',
    'Orders/Order',
    '//Order',
    '/o:Orders/o:Order',
    '*.Order',
    '=$root.Orders.`Order`',
  ])('is cut at %s', (path) => {
    const record = (line, ID) => ({
      format: 'xml',
      warnings: [],
      line,
      namespace: 'urn:orders',
      data: { Order: { ID } },
    });
    expect(read(xml(path), ORDERS)).toEqual([record(3, '1'), record(4, '2')]);
  });

  test('a match inside a match belongs to it', () => {
    expect(data(xml('//a'), '<r><a><a>1</a></a><b><a>2</a></b></r>')).toEqual([{ a: { a: '1' } }, { a: '2' }]);
  });

  test('keeps values from before and after the records, also through the topic', () => {
    const parser = xml('Orders.Order', ['Orders.@sender', 'Orders.Batch', '/Orders/Trailer/Count', 'Orders.Missing']);
    const header = { Orders: { '@sender': 'A', Batch: '7', Trailer: { Count: '2' } } };
    expect(kept(parser, ORDERS)).toEqual([header, header]);
    const [first] = outcomesOf(parser, ORDERS);
    expectSameWhenDecoded(parser, first, ['Order', 'ID']);
    expect(JSON.parse(parser.decode(first.json()).root().parent().json())).toEqual(header);
    expect(select(first, 'Order', 'ID')[0].place()).toEqual({ line: 3, path: 'Order.ID' });
  });

  test('a record sees its own group only', () => {
    const text = '<r><g><id>0</id></g><g><id>1</id><a/></g><g><a/><a/><id>2</id></g><g><a/></g></r>';
    expect(kept(xml('r.g.a', ['r.g.id']), text).map(({ r }) => r.g.id)).toEqual(['1', '2', '2', undefined]);
  });

  test('keeping the root keeps all but the records', () => {
    expect(kept(xml('Orders.Order', ['Orders']), ORDERS)[0]).toEqual({
      Orders: { '@sender': 'A', Batch: '7', Trailer: { Count: '2', Note: 'end' } },
    });
  });

  test('names what the document has instead', () => {
    expect(faultOf(xml('Orders.order'), ORDERS)).toMatchObject({
      code: 'no-records',
      message: 'nothing matches the path Orders.order: Orders has Batch, Order, Trailer',
      hint: 'Did you mean `records: Orders.Order`?',
    });
    expect(faultOf(xml('Order'), ORDERS).message).toContain('the top of the document has Orders');
  });

  test('a large document is checked to its end, and then comes in steps', () => {
    const body = `<r>\n<id>7</id>\n${`<a>${'x'.repeat(100)}</a>\n`.repeat(12_000)}`;
    const steps = [...xml('r.a', ['r.id']).read(new MemoryContent(Buffer.from(`${body}</r>`)))];
    expect(steps.flat()).toHaveLength(12_000);
    expect(Math.max(...steps.map((step) => step.length))).toBeLessThan(1000);
    expect(written(steps.flat().at(-1))).toMatchObject({ line: 12_002, kept: { r: { id: '7' } } });
    expect(faultOf(xml('r.a'), body).message).toContain('ends inside "r"');
    expect(faultOf(xml('r.a'), `${body}<a>R&D</a></r>`).place).toEqual({ line: 12_003, column: 5 });
  });

  test('loads no external entity, and has limits', () => {
    const using = (entity) => `<!DOCTYPE r [<!ENTITY e ${entity}>]><r>${'<a>1</a>'.repeat(140_000)}<a>&e;</a></r>`;
    expect(faultOf(xml('r.a'), using('SYSTEM "other.txt"')).code).toBe('external-entity');
    expect(faultOf(xml('r.a'), using('"&e;"')).code).toBe('entity-expansion');
    expect(faultOf(xml('a.a'), '<a>'.repeat(201)).code).toBe('too-deep');
    expect(faultOf(xml('r.a', ['r.b']), `<r><a/><b>${'x'.repeat(70_000)}</b></r>`).code).toBe('too-large');
  });
});

describe('JSON', () => {
  const text = '{"batch":1.50,"orders":[\n{"id":1},\n{"id":2}],"trailer":{"count":2,"note":"end"}}';

  test.each(['orders', '$.orders[*]', 'orders[*]', 'orders[]', 'orders.*', "$['orders'][*]", '/orders', '$..orders'])(
    'is cut at %s',
    (path) => {
      const record = (line, id) => ({ format: 'json', warnings: [], line, data: { id } });
      expect(read(json(path), text)).toEqual([record(2, 1), record(3, 2)]);
    },
  );

  test.each(['$', '*', '$[*]', '[*]', '$.*', '$root'])('takes an array at the top as %s', (path) => {
    expect(data(json(path), '[{"id":1},[2,3],4]')).toEqual([{ id: 1 }, [2, 3], 4]);
  });

  test('takes one object for a list of one, and * for the members of an object', () => {
    expect(data(json('orders[*]'), '{"orders":{"id":1}}')).toEqual([{ id: 1 }]);
    expect(data(json('orders.*'), '{"orders":{"a":{"id":1},"b":{"id":2}}}')).toEqual([{ id: 1 }, { id: 2 }]);
  });

  test('keeps values exactly, also through the topic', () => {
    const parser = json('orders', ['batch', '$.trailer.count']);
    const [first] = outcomesOf(parser, text);
    expect(parser.decode(first.json()).root().parent().json()).toBe('{"batch":1.50,"trailer":{"count":2}}');
    expectSameWhenDecoded(parser, first, ['id']);
  });

  test('a record sees its own group, and its own line of JSON Lines', () => {
    const groups = '{"g":[{"id":0},{"id":1,"a":[1]},{"a":[2],"id":2}]}\n{"g":{"id":3,"a":3}}';
    expect(kept(json('g.a', ['g.id']), groups)).toEqual([{ g: [{ id: 1 }] }, { g: [{ id: 2 }] }, { g: { id: 3 } }]);
  });

  test('names what the document has instead', () => {
    expect(faultOf(json('items'), text)).toMatchObject({
      message: 'nothing matches the path items: the top of the document has batch, orders, trailer',
      hint: 'Did you mean `records: orders`?',
    });
    expect(faultOf(json('orders'), '{"orders":[]}').message).toContain('orders holds no records');
  });

  test('one bad record rejects the document, at the file’s own line', () => {
    expect(faultOf(json('orders'), text.replace('"id":2', '"id":02')).place).toEqual({ line: 3, column: 8 });
    expect(faultOf(json('a'), `{"a":[${'['.repeat(501)}${']'.repeat(501)}]}`).code).toBe('too-deep');
    expect(faultOf(json('a'), '{"b":'.repeat(501)).code).toBe('too-deep');
  });
});

test.each([
  [xml, '<r><a>'],
  [json, '{"r":{"a":["'],
])('refuses endless text without reading on (%#)', (parser, start) => {
  const filler = Buffer.alloc(1 << 20, 'x');
  function* chunks() {
    yield Buffer.from(start);
    for (let count = 0; count < 70; count++) yield filler;
    expect.unreachable();
  }
  const steps = [...parser('r.a').read({ size: 5e8, slice: () => Buffer.from(start), chunks })];
  expect(steps.at(-1).faults).toMatchObject([{ code: 'too-large', place: { line: 1 } }]);
});

test.each([
  [{ records: '/Orders/Order[@type="a"]' }, 'cannot have filters'],
  [{ records: 'Orders.Order[1]' }, 'cannot have filters'],
  [{ records: '/Orders//Order' }, 'more than a path'],
  [{ records: '//a | //b' }, 'more than a path'],
  [{ records: '/a/child::b' }, 'more than a path'],
  [{ records: '/' }, 'names no element'],
  [{ records: 'a.@id' }, 'an attribute'],
  [{ keep: ['a'] }, 'needs `records`'],
  [{ records: 'a.b', keep: ['a.b.c'] }, 'inside the records'],
  [{ records: 'a.b', keep: ['c'] }, 'starts at the root'],
  [{ records: 'a.b', keep: ['//c'] }, 'no wildcards'],
])('refuses the options %j', (options, message) => {
  expect(() => createXmlParser(options)).toThrow(message);
});

describe('properties', () => {
  const { element } = fc.letrec((tie) => ({
    content: fc.oneof({ maxDepth: 3 }, fc.constantFrom('', '\r\n', 'ü😀', '&lt;', '<![CDATA[<a>]]>', '<!--<a>-->'), {
      arbitrary: tie('element'),
      weight: 4,
    }),
    element: fc
      .tuple(
        fc.constantFrom('a', 'p:a', 'b'),
        fc.constantFrom('', ' id=">"'),
        fc.array(tie('content'), { maxLength: 4 }),
      )
      .map(([name, attributes, content]) => `<${name}${attributes}>${content.join('')}</${name}>`),
  }));
  const value = fc.jsonValue({ maxDepth: 3, stringUnit: fc.constantFrom('a', '"', '\\', ']', '😀') });
  const documents = {
    xml: fc.array(element).map((inner) => `\n<?xml version="1.0"?><r><a/>${inner.join('\n')}</r>`),
    json: fc
      .tuple(value, fc.array(value, { minLength: 1 }), fc.constantFrom(0, 1))
      .map(([b, a, indent]) => JSON.stringify({ r: { b, a } }, null, indent).replaceAll('\n', '\r\n')),
  };
  const formats = [
    ['xml', xml('r.a', ['r.b']), createXmlParser(), (record) => record.root().child('a')],
    ['json', json('r.a', ['r.b']), createJsonParser({ lines: false }), (record) => record.root()],
  ];
  const chunkBytes = fc.integer({ min: 1, max: 20 });

  test.each(formats)('%s: the records are those of the whole tree, in any chunks', (format, parser, whole, top) => {
    const property = fc.property(documents[format], chunkBytes, (text, size) => {
      const expected = select(recordOf(whole, text), 'r', 'a').map((node) => node.json());
      expect(outcomesOf(parser, text).map((record) => top(record).json())).toEqual(expected);
      expect(read(parser, text, size)).toEqual(read(parser, text));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test.each(formats)('%s: damage that the whole reader refuses books nothing', (format, parser, whole) => {
    const insert = fc.constantFrom('', ...'<>&"\\/{}[],:x\0\n');
    const property = fc.property(
      documents[format],
      fc.nat(),
      fc.nat(300),
      insert,
      chunkBytes,
      (text, seed, lost, put, size) => {
        const bytes = Buffer.from(text);
        const at = seed % bytes.length;
        const damaged = Buffer.concat([bytes.subarray(0, at), Buffer.from(put), bytes.subarray(at + lost)]);
        const outcomes = outcomesOf(parser, damaged, size);
        if (outcomesOf(whole, damaged)[0] instanceof Rejection) expect(outcomes).toEqual([expect.any(Rejection)]);
        else if (outcomes[0] instanceof Rejection) expect(outcomes[0].faults[0].code).toBe('no-records');
      },
    );
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});
