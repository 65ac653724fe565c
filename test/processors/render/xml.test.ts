import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { readJson } from '../../../processors/parse/json/read-json.js';
import { xmlRenderer } from '../../../processors/render/xml.js';
import { ElementBuilder } from '../../../processors/render/xml/element.js';
import { writeWithNamespaces } from '../../../processors/render/xml/namespace-writer.js';
import { writePlain } from '../../../processors/render/xml/plain-writer.js';

const context = { profile: 'test', profileDir: '/', workspaceDir: '/' };
const xml = await xmlRenderer.create({}, context);
const rooted = await xmlRenderer.create({ root: 'All' }, context);
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const pieces = [
  '&',
  '&amp;',
  '&#13;',
  '&#x41;',
  'A&B;',
  '<',
  ']]>',
  '<!--',
  '"',
  "'",
  '\r',
  '\n',
  '\t',
  ' ',
  '😀',
  '$&',
];
const hostile = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
const options = { seed: 1, numRuns: 300 };

/** The text and the attribute values of each element, as another parser reads them. */
function readBack(document: unknown) {
  const parser = new SaxesParser({ xmlns: true });
  const elements: Record<string, string[]> = {};
  const open: string[][] = [];
  parser.on('opentag', ({ name, attributes }) => {
    open.push((elements[name] = ['', ...Object.values(attributes).map(({ value }) => value)]));
  });
  parser.on('text', (text) => void (open.length > 0 && (open.at(-1)![0] += text)));
  parser.on('closetag', () => void open.pop());
  parser.write(document as string).close();
  return elements;
}

it.each(['', 'p:'])('keeps hostile text as text, with the prefix "%s"', (prefix) => {
  fc.assert(
    fc.property(hostile, hostile, (a, b) => {
      const top = {
        ...(prefix && { '@xmlns:p': 'urn:a?b&amp;c' }),
        [`${prefix}leaf`]: a,
        mixed: { [`@${prefix}at`]: a, $value: b, inner: { deep: a } },
      };
      expect(readBack(xml.one(JSON.stringify({ top })))).toMatchObject({
        ...(prefix && { top: [expect.any(String), 'urn:a?b&amp;c'] }),
        [`${prefix}leaf`]: [a],
        mixed: [b, a],
        inner: [''],
        deep: [a],
      });
    }),
    options,
  );
});

it('writes the same bytes with and without xmlbuilder2', () => {
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      hostile,
      fc.constantFrom(null, 1.5, true),
      fc.array(tie('node'), { maxLength: 3 }),
      fc.record({ '@x': hostile, a: tie('node'), $value: hostile, ü: tie('node') }, { requiredKeys: [] }),
    ),
  }));
  fc.assert(
    fc.property(node, (value) => {
      const builder = new ElementBuilder(false);
      const element = builder.element('top', readJson(JSON.stringify(value)), '\n');
      expect(writePlain(element)).toBe(writeWithNamespaces(element, builder));
    }),
    options,
  );
});

it.each([
  ['{"a":{"@xmlns":"u","b":{"c":1}}}', '<a xmlns="u">\n  <b>\n    <c>1</c>\n  </b>\n</a>'],
  ['{"a":{"@xmlns":"u","b":{"@xmlns":""}}}', '<a xmlns="u">\n  <b xmlns=""/>\n</a>'],
  ['{"p:a":{"@xmlns:p":"u","@xml:lang":"de","b":1}}', '<p:a xmlns:p="u" xml:lang="de">\n  <b>1</b>\n</p:a>'],
  ['{"p:a":{"@xmlns:p":"u","@xmlns":"v","b":1}}', '<p:a xmlns:p="u" xmlns="v">\n  <b>1</b>\n</p:a>'],
  ['{"a":{"b":[[1.50],null],"c":[]}}', '<a>\n  <b>\n    <item>1.50</item>\n  </b>\n  <b/>\n</a>'],
])('writes %s', (mapped, expected) => expect(xml.one(mapped)).toBe(`${DECLARATION}${expected}\n`));

it.each([
  ...['#cdata', '!c', '?pi', '$', '1a', 'a b', '<a/>', '', 'a:b:c', '@', '@@a'].map(
    (name) => [{ [name]: 'x' }, 'not-xml-name', `top.${name}`] as const,
  ),
  [{ l: ['ok', 'a\u0001'] }, 'not-xml-character', 'top.l[2]'],
  [{ '@a': '\ud800' }, 'not-xml-character', 'top.@a'],
  [{ '@a': [1] }, 'not-xml-text', 'top.@a'],
  [{ 'p:a': 1 }, 'unknown-prefix', 'top.p:a'],
  [{ '@xmlns:p': '' }, 'bad-namespace', 'top.@xmlns:p'],
  [{ '@xmlns:p': 'u', '@xmlns:q': 'u', '@p:a': 1, '@q:a': 2 }, 'duplicate-name', 'top.@q:a'],
] as const)('refuses %j', (top, code, field) => {
  expect(xml.one(JSON.stringify({ top }))).toMatchObject({ faults: [{ code, place: { field } }] });
});

it('needs one top element, or a root', () => {
  expect(xml.one('{"a":1,"b":2}')).toMatchObject({ faults: [{ code: 'no-top-element' }] });
  expect(rooted.one('{"a":1,"b":2}')).toBe(`${DECLARATION}<All>\n  <a>1</a>\n  <b>2</b>\n</All>\n`);
  expect(xmlRenderer.options.safeParse({ root: 'a b' }).success).toBe(false);
});

it('puts several records under the root, and stops at a bad one', () => {
  expect(([...rooted.many(['{"a":1}', '{"a":1,"b":2}'])] as string[]).join('')).toBe(
    `${DECLARATION}<All>\n  <a>1</a>\n  <record>\n    <a>1</a>\n    <b>2</b>\n  </record>\n</All>\n`,
  );
  expect([...xml.many(['{"a":1}', '{"a b":1}', '{"a":1}'])].at(-1)).toMatchObject({
    faults: [{ place: { record: 2 } }],
  });
});

it('writes the text of an element that was copied from XML', () => {
  expect(String(xml.one('{"Amount":{"@currencyID":"EUR","#text":"1<5"}}'))).toBe(
    `${DECLARATION}<Amount currencyID="EUR">1&lt;5</Amount>\n`,
  );
});
