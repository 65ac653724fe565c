import fc from 'fast-check';
import { expect, it } from 'vitest';
import { finish } from '../../../processors/inspect/document.js';
import { withinBudget } from '../../../processors/inspect/limits.js';
import { PathScan } from '../../../processors/inspect/xml/path-scan.js';
import { readTree } from '../../../processors/inspect/xml/xml-tree.js';
import { compileXPath } from '../../../processors/inspect/xml/xpath-query.js';
import { accepts, contentOf, profilesFor, route } from './routing.js';

const BASKET = `<?xml version="1.0"?><baskets xml:lang="en"><basket xmlns="urn:b" xmlns:f="urn:f" id="7">
  <f:item>Pears</f:item><item>Pl<![CDATA[ums]]></item></basket></baskets>`;

it.each([
  ['/baskets', true],
  ['/baskets/basket', false],
  ["/*[local-name()='baskets']/*[local-name()='basket']/*[text()='Plums']", true],
  [{ path: "/baskets/b:basket[@id='7']/b:item", namespaces: { b: 'urn:b' } }, true],
  [{ path: "/baskets/basket/item[text()='Plums']", fast: true }, true],
  [{ path: "/baskets/basket[item='Pears']", fast: true }, true],
  [{ path: "//item[2][contains(., 'lum')]/preceding-sibling::item", fast: true }, true],
  [{ path: 'count(//item) > 2', fast: true }, false],
  ["count(/*/*/@*) = 1 and //*[lang('en')] and name((//*)[3]) = 'f:item' and //namespace::f = 'urn:f'", true],
  [['/baskets', '/other'], false],
  [{ path: '/baskets', optional: '/other' }, true],
])('%j gives %s', async (xml, expected) => {
  expect(await accepts({ xml }, BASKET)).toBe(expected);
});

it.each([
  ['/a[', 'not XPath 1.0'],
  ['/p:a', 'has no namespace'],
  ["/a[contain(., 'x')]", 'did you mean contains'],
  ['/a[contains(.)]', 'does not take 1'],
  ['/a[$x]', 'no variables'],
])('refuses %s', async (xml, message) => {
  await expect(profilesFor({ xml })).rejects.toThrow(message);
});

it('says that XML is malformed, and loads no external entity', async () => {
  expect((await route([{ xml: '/b' }], '<a>\n<b></a>')).fault).toMatchObject({ code: 'malformed-xml' });
  const external = '<!DOCTYPE a [<!ENTITY e SYSTEM "other.xml">]><a>&e;</a>';
  expect((await route([{ xml: '/a[string-length() > 0]' }], external)).fault?.code).toBe('external-entity');
});

it('streams a simple path past the size at which a tree is refused', async () => {
  const large = `<a><b/>${' '.repeat(16_000_000)}</a>`;
  expect((await route([{ xml: '/x' }, { xml: '/a/b' }], large)).takers).toEqual(['b']);
  const { takers, fault } = await route([{ xml: '/a/b[last()]' }, 'all'], large);
  expect({ takers, fault }).toMatchObject({ takers: [], fault: { code: 'too-large', place: { profile: 'a' } } });
});

it('interrupts an expression that takes too long', () => {
  const tree = readTree(contentOf(`<a>${'<b/>'.repeat(2000)}</a>`));
  const query = compileXPath('//b[count(//b[count(//b) = 0]) = 1]', [], { namespaces: {}, seesThrough: false });
  expect(() => withinBudget('it', () => query.holdsIn(tree), 20)).toThrow('it took more than 0.02 s');
});

it('gives the same answer from the stream as from the tree', () => {
  const { element } = fc.letrec<{ element: string }>((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom('a', 'a', 'b', 'q:a'),
        fc.constantFrom('', '', ' k="x"', ' q:k="x"', ' k=""', ' xmlns="urn:p"'),
        fc.array(fc.oneof({ maxDepth: 3 }, fc.constantFrom('x', '<![CDATA[x]]>', ''), tie('element')), {
          maxLength: 3,
        }),
      )
      .map(([name, attribute, inner]) => `<${name}${attribute}>${inner.join('')}</${name}>`),
  }));
  const step = fc.tuple(
    fc.constantFrom('/', '//'),
    fc.constantFrom('a', 'b', '*', 'p:a', 'p:*'),
    fc.constantFrom('', '', '', '[@k]', "[@p:k='x']", "[local-name()='a' and @k='']"),
  );
  const end = fc.constantFrom('', '/@k', '/text()', "[.='xx']", "[text()='x']", "[a='']", '[.//b]', " = 'x'");
  const source = fc.tuple(fc.array(step, { minLength: 1, maxLength: 2 }), end).map((parts) => parts.flat(2).join(''));
  fc.assert(
    fc.property(element, source, fc.boolean(), fc.integer({ min: 1, max: 99 }), (xml, path, seesThrough, chunk) => {
      const content = contentOf(`<a xmlns:q="urn:p">${xml}</a>`, chunk);
      const { simple, holdsIn } = compileXPath(path, [], { namespaces: { p: 'urn:p' }, seesThrough });
      expect(finish(new PathScan(content, [simple!]).finds(simple!))).toBe(holdsIn(readTree(content)));
    }),
    { seed: 4, numRuns: 1000 },
  );
});
