import { expect, it } from 'vitest';
import { accepts, profilesFor, route } from './routing.js';

const ORDER = JSON.stringify({
  type: 'order',
  ref: { type: 'quote' },
  'odd;name': { '@id': 0 },
  notes: [],
  lines: [{ sku: 'A@.1', qty: '12' }, null, { sku: 'b-2', qty: 3, price: { net: 5 } }],
});

it.each([
  ['$.lines[*].sku', true],
  ['lines[2].price.net', true],
  ['$..net', true],
  ['$..gross', false],
  ['$.lines[-1].price', true],
  ['$.lines[0:2].price', false],
  ["$['odd;name'].@id", true],
  ['$.notes', false],
  ['$.constructor', false],
  ['$.lines[?(@.price.net > 4)]', true],
  ['$.lines[?(@.price.net > 5)]', false],
  ['$.lines[?(@.tax.rate != 1)]', false],
  ["$.lines[?(@.price.net == 9 || @.sku == 'A@.1')]", true],
  ['$.lines[?(@.qty > 10 && !@.price)].sku', true],
  ['$.lines[?(@.qty === 12)]', false],
  ['$.lines[?(@.sku =~ /B-[0-9]/i)]', true],
  ["$..[?(@.sku.startsWith('b') && $.type == 'order')]", true],
  ["$[?(@.type == 'order')]", true],
  ["$[?(@.type == 'quote')]", false],
])('%s gives %s', async (json, expected) => {
  expect(await accepts({ json }, ORDER)).toBe(expected);
});

it('needs every mandatory expression, and no optional one', async () => {
  expect(await accepts({ json: ['$.type', '$.nothing'] }, ORDER)).toBe(false);
  expect(await accepts({ json: { path: '$.type', optional: '$.nothing' } }, ORDER)).toBe(true);
});

it('reads UTF-16, and JSON Lines by the first line', async () => {
  expect(await accepts({ json: '$.type' }, Buffer.from(`\uFEFF${ORDER}`, 'utf16le'))).toBe(true);
  expect(await accepts({ json: '$.type' }, `${ORDER}\r\n{"a":1}\n`)).toBe(true);
});

it.each([
  ['$.l[0.v', 'not JSONPath'],
  ['$.a.', 'not JSONPath'],
  ['$[(@.key)]', 'not JSONPath'],
  ["$[?(@.a = 'x')]", 'write == to compare'],
  ['$[?(@.a == x)]', 'put x in quotes'],
  ["$[?(@.a.constructor('x'))]", 'not supported'],
  [{ optional: '$.a' }, 'must be mandatory'],
])('refuses %j', async (json, message) => {
  await expect(profilesFor({ json })).rejects.toThrow(message);
});

it('says that JSON is malformed, or too deep', async () => {
  expect((await route([{ json: '$.a' }], '{"a": 1,\n "b": ')).fault).toMatchObject({ place: { line: 2 } });
  const deep = '{"a":'.repeat(20_000) + '1' + '}'.repeat(20_000);
  expect((await route([{ json: '$..b' }, 'all'], deep)).fault?.code).toMatch(/^too-/);
});

it.each([
  ['@.sscc == 340123450000000017', true],
  ['@.sscc == 340123450000000018', false],
  ["@.sscc == '340123450000000017'", true],
  ["@.sscc == '340123450000000018'", false],
  ['@.text == 340123450000000018', false],
  ['@.sscc < 340123450000000018 && @.sscc > 5', true],
  ['@.sscc =~ /.*017/', true],
  ["@.note == 'a\" 340123450000000017'", true],
])('compares long integers by all their digits: %s', async (test, isTaken) => {
  const json = '{"note":"a\\" 340123450000000017","sscc":340123450000000017,"text":"340123450000000017"}';
  expect(await accepts({ json: `$[?(${test})]` }, json)).toBe(isTaken);
});
