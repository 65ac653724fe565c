import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createXmlParser } from '../../../processors/parse/xml/xml-parser.js';
import { dataOf, expectSameWhenDecoded, faultOf, outcomesOf, recordOf, select, valuesAt, written } from './reading.js';

const parser = createXmlParser();
const INVOICE = `<?xml version="1.0"?>
<i:Invoice xmlns:i="urn:invoice" xmlns:c="urn:common">
  <c:ID>00123</c:ID>
  <c:Amount currencyID="EUR">1.50</c:Amount>
  <Line><Note/></Line>
  <Line><Note lang="de"/></Line>
</i:Invoice>`;

test('gives a tree of local names and text', () => {
  expect(written(recordOf(parser, INVOICE))).toEqual({
    format: 'xml',
    warnings: [],
    namespace: 'urn:invoice',
    data: {
      Invoice: {
        ID: '00123',
        Amount: { '@currencyID': 'EUR', '#text': '1.50' },
        Line: [{ Note: '' }, { Note: { '@lang': 'de' } }],
      },
    },
  });
});

test('is walked from the root element’s name', () => {
  const record = recordOf(parser, INVOICE);
  expect(valuesAt(record, 'Invoice', 'Amount')).toEqual(['1.50']);
  expect(valuesAt(record, 'Invoice', 'Amount', '@currencyID')).toEqual(['EUR']);
  expect(valuesAt(record, 'Invoice', 'Line', 'Note')).toEqual(['', '']);
  expect(valuesAt(record, 'Invoice')).toEqual([undefined]);
  expect(select(record, 'Invoice')[0].qualifier()).toBe('00123');
  expect(select(record, 'Invoice', 'Line', 'Note')[1].place()).toEqual({ path: 'Invoice.Line[2].Note' });
});

test('keeps siblings in document order, whatever their names and prefixes', () => {
  const record = recordOf(parser, '<r id="x"><p:a>1</p:a><b>2</b><q:a>3</q:a></r>');
  expect(valuesAt(record, 'r', 'a')).toEqual(['1', '3']);
  expect(valuesAt(record, 'r', '*')).toEqual(['1', '2', '3']);
});

test.each([
  ['<a>&#252;&#x1F600;&amp;lt;</a>', 'ü😀&lt;'],
  ['<a>x <![CDATA[<&amp;>]]><!-- no -->y<?pi "?></a>', 'x <&amp;>y'],
  ['<a> 12E3\r\n</a>', ' 12E3\n'],
  ['<a>one <b>two</b> three</a>', { b: 'two', '#text': 'one  three' }],
  ['<a p:id="1" id="2" xml:lang="x\ny"/>', { '@p:id': '1', '@id': '2', '@lang': 'x y' }],
  ['<a><constructor>1</constructor><toString>2</toString></a>', { constructor: '1', toString: '2' }],
  ['\n <?xml version="1.0"?><a>1</a>', '1'],
  ['<!DOCTYPE a SYSTEM "a.dtd"><a>1</a>', '1'],
  ['<!DOCTYPE a [<!-- <!ENTITY e "no"> --><!ENTITY e "&f;&amp;]>"><!ENTITY f "&#252;">]><a>&e;</a>', 'ü&]>'],
])('reads %j', (text, a) => {
  expect(JSON.stringify(dataOf(parser, text))).toBe(JSON.stringify({ a }));
});

test('follows the declared encoding, and the option over that', () => {
  const declaring = (name: string) => `<?xml version="1.0" encoding="${name}"?><a>£</a>`;
  expect(dataOf(parser, Buffer.from(declaring('ISO-8859-2'), 'latin1'))).toEqual({ a: 'Ł' });
  expect(dataOf(parser, Buffer.from(declaring('UTF-16'), 'utf16le'))).toEqual({ a: '£' });
  expect(dataOf(parser, declaring('utf-16'))).toEqual({ a: '£' });
  for (const label of ['UTF8', 'utf_8', 'Unicode']) expect(dataOf(parser, declaring(label))).toEqual({ a: '£' });
  const mislabelled = Buffer.from(declaring('UTF-8'), 'latin1');
  expect(faultOf(parser, mislabelled).code).toBe('invalid-encoding');
  expect(dataOf(createXmlParser({ encoding: 'latin1' }), mislabelled)).toEqual({ a: '£' });
});

test.each([
  ['<a>\n<b>1', 'ends inside "b" from line 2', 2],
  ['<a>\n<b>\n</a>', 'found "</a>", but "b" from line 2 is still open', 3],
  ['<a/>\n<b/>', 'only one root', 2],
  ['<a/>junk', 'outside of root', 1],
  ['<a>\n&nbsp;</a>', '"&nbsp;" is not defined', 2],
  ['<a>&constructor;</a>', '"&constructor;" is not defined', 1],
  ['<a><!-- & -->\nR&D\n\n</a>', '"&" starts no entity', 2],
  ['<a>\u0001</a>', '"\\u0001" is not allowed', 1],
  ['<a>&#0;</a>', 'malformed character', 1],
  ['<a b="1" b="2"/>', 'duplicate attribute', 1],
  ['<a>\n<b unit=kg/></a>', 'unquoted attribute', 2],
])('locates the fault in %j', (text, message, line) => {
  expect(faultOf(parser, text)).toMatchObject({
    code: 'malformed-xml',
    message: expect.stringContaining(message),
    place: { line },
  });
});

test('rejects every truncation', () => {
  for (let end = 1; end < INVOICE.length; end++)
    expect(faultOf(parser, INVOICE.slice(0, end)).code).toBe('malformed-xml');
});

test('loads no external entity, and limits expansion and nesting', () => {
  const using = (declarations: string) => `<!DOCTYPE a [${declarations}]><a>&e0;</a>`;
  const levels = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level} "${`&e${level + 1};`.repeat(10)}">`);
  expect(faultOf(parser, using('<!ENTITY e0 SYSTEM "other.txt">')).code).toBe('external-entity');
  expect(faultOf(parser, using(`${levels.join('')}<!ENTITY e12 "">`)).code).toBe('entity-expansion');
  expect(faultOf(parser, using('<!ENTITY e0 "&e0;">')).code).toBe('entity-expansion');
  expect(faultOf(parser, using('<!ENTITY e0 "<b/>">')).code).toBe('unsupported-entity');
  expect(faultOf(parser, '<a>'.repeat(201)).code).toBe('too-deep');
  expect(outcomesOf(parser, '<a>'.repeat(200) + '</a>'.repeat(200))).toMatchObject([{ format: 'xml' }]);
});

test('a decoded record is the same to a mapping', () => {
  const { element } = fc.letrec<{ element: string; content: string }>((tie) => ({
    content: fc.oneof({ maxDepth: 3 }, fc.constantFrom('', ' ', '01', '&lt;'), {
      arbitrary: tie('element'),
      weight: 3,
    }),
    element: fc
      .tuple(
        fc.constantFrom('a', 'p:a', 'b', '__proto__'),
        fc.constantFrom('', ' id="1"', ' p:id="" q:id="2"'),
        fc.array(tie('content'), { maxLength: 4 }),
      )
      .map(([name, attributes, content]) => `<${name}${attributes}>${content.join('')}</${name}>`),
  }));
  fc.assert(
    fc.property(element, (text) =>
      expectSameWhenDecoded(parser, recordOf(parser, text), ['a', '__proto__', '@id', '*']),
    ),
    { seed: 1, numRuns: 60 },
  );
});
