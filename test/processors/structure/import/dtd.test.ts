import { expect, test } from 'vitest';
import { imported, outline, refusal } from './schemas.js';

const LEAVES = '<!ELEMENT a (#PCDATA)><!ELEMENT b EMPTY>';

test.each([
  ['(a, b?)', 'r(a:text b[0..1]())'],
  ['(a+, (a | b)*)', 'r(a[1..]:text b[0..]())'],
  ['(#PCDATA | a | b)*', 'r:text(a[0..]:text b[0..]())'],
  ['(a, b, elsewhere)', 'r(a:text b() elsewhere:text(@*[0..1] *[0..]))'],
  ['ANY', 'r:text(*[0..])'],
])('reads the model %s', async (model, expected) => {
  expect(await outline(`<!ELEMENT r ${model}>${LEAVES}`, { root: 'r' })).toBe(expected);
});

test('reads attribute lists, namespaces and comments', async () => {
  const { children } = await imported(`<!-- An order.

    More. --><!ELEMENT o:r EMPTY>
    <!ATTLIST o:r id ID #REQUIRED kind (new | old) "new" xmlns:o CDATA #FIXED "urn:o">
    <!NOTATION gif SYSTEM "a>b"><!ENTITY logo SYSTEM "logo.gif" NDATA gif><?note ?>
    <!ATTLIST o:r id CDATA #IMPLIED v CDATA #FIXED '1>0'>`);
  expect(children).toEqual([
    {
      name: 'r',
      namespace: 'urn:o',
      remark: 'An order.',
      children: [
        { name: '@id', type: 'text' },
        { name: '@kind', min: 0, type: 'text', values: ['new', 'old'] },
        { name: '@v', min: 0, type: 'text', values: ['1>0'] },
      ],
    },
  ]);
});

test('the first declaration of a parameter entity holds, and locations count from their file', async () => {
  const files = {
    '1.0/custom.dtd': '<!ENTITY % more ", b"><!ENTITY % base SYSTEM "http://dtds.invalid/2.0/base.dtd">%base;',
    '2.0/base.dtd': `<?xml version="1.0"?><!ENTITY % more ""><!ENTITY % model "(a%more;)"><!ELEMENT r %model;>
      <!ENTITY % leaves PUBLIC "-//Leaves//EN" "parts/leaves.ent">%leaves;`,
    '2.0/parts/leaves.ent': LEAVES,
  };
  expect(await outline(files)).toBe('r(a:text b())');
});

test('follows conditional sections', async () => {
  const dtd = `<!ENTITY % draft "IGNORE"><![%draft;[ <![INCLUDE[ %none; ]]> <!ELEMENT r (b)> ]]>
    <![ INCLUDE [ <!ELEMENT r (a, b)> ]]>${LEAVES}`;
  expect(await outline(dtd)).toBe('r(a:text b())');
});

test('reads an internal subset, but nothing external for a document', async () => {
  expect(await outline(`<!DOCTYPE a [<!-- ] --> ${LEAVES}]><a/>`)).toBe('a:text');
  const doctype = '<!DOCTYPE r SYSTEM "leaves.dtd" [<!ELEMENT r (a)>]>';
  expect(await outline({ 'r.dtd': doctype, 'leaves.dtd': LEAVES })).toBe('r(a:text)');
  expect(await refusal({ 'r.xml': `${doctype}<r/>`, 'leaves.dtd': LEAVES })).toMatch('neither an XSD nor a DTD');
});

test('finds a root that its own descendants hold, by its version or the file’s name', async () => {
  const dtd = '<!ELEMENT body (copy?)><!ELEMENT copy (mail)><!ELEMENT mail (body)><!ELEMENT spare EMPTY>';
  expect(await outline(`${dtd}<!ATTLIST mail version CDATA #IMPLIED>`)).toMatch(/^mail/);
  expect(await outline({ 'Mail.dtd': dtd })).toMatch(/^mail/);
  expect(await refusal(dtd)).toMatch('choose from body, copy, mail, spare.');
});

const growing = Array.from({ length: 12 }, (_, n) => `<!ENTITY % e${n + 1} "${`%e${n};`.repeat(10)}">`).join('');

test.each([
  [`${LEAVES}\n<!ELEMENT r (a, b | a)>`, /^schema:2 .*both "," and "\|"/],
  [`${LEAVES}\n\n<!ATTLIST a x STRING #IMPLIED>`, /^schema:3 .*attribute’s type.*found "STRING"/],
  ['<!ELEMENT r (a', /the DTD ends/],
  ['<!ELEMENT r %model;>', /%model; is not declared/],
  ['<!ENTITY % self SYSTEM "schema">%self;', /%self; refers to itself/],
  ['<!ENTITY % self "&#37;self;">%self;', /%self; refers to itself/],
  [`<!ENTITY % e0 "text">${growing}`, /expand past the limit/],
  [`${LEAVES}<![INCLUDE[`, /inside a conditional section/],
  [`${LEAVES}<!-- open`, /comment is never closed/],
  [`<!ELEMENT r ${'('.repeat(100_000)}`, /nested too deeply/],
])('refuses a bad DTD: %#', async (dtd, expected) => {
  expect(await refusal(dtd)).toMatch(expected);
});
