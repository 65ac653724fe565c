import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { importSchema } from '../../../processors/structure/import/import-schema.js';
import { starterProfile } from '../../../processors/structure/starter-profile.js';
import { outcomeOf } from './harness.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const holding = (content: string) => `<complexType><sequence>${content}</sequence></complexType>`;

/** Runs a document through the starter profile of a schema whose root `R` holds `content`. */
async function copied(content: string, document: string, types = '') {
  const dir = mkdtempSync(join(tmpdir(), 'creel-copy-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const file = join(dir, 's.xsd');
  writeFileSync(
    file,
    `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">
      <element name="R">${holding(content)}</element>${types}</schema>`,
  );
  const profile = starterProfile(await importSchema(file, {}), { name: 'p', format: 'xml', schema: { file } });
  const { mapped, faults } = await outcomeOf(profile, document);
  expect(faults).toEqual([]);
  return JSON.parse(mapped[0]!)['ns1:R'];
}

it('keeps the attributes, text and children of what is copied whole', async () => {
  const output = await copied('<element name="a" maxOccurs="3"/>', '<R><a id="1"/><a>t<b>2</b></a><a>x</a></R>');
  expect(output.a).toEqual([{ '@id': '1' }, { b: '2', '#text': 't' }, 'x']);
});

it('keeps the attributes that a wildcard admits', async () => {
  const type = '<simpleContent><extension base="string"><anyAttribute/></extension></simpleContent>';
  const output = await copied(
    `<element name="a"><complexType>${type}</complexType></element>`,
    '<R><a k="1">x</a></R>',
  );
  expect(output.a).toEqual({ '@k': '1', '#text': 'x' });
});

it('keeps an empty element, and makes up none', async () => {
  const flag = (name: string) =>
    `<element name="${name}" minOccurs="0"><complexType><attribute name="k"/></complexType></element>`;
  const output = await copied(flag('on') + flag('off'), '<R><on/></R>');
  expect([output.on, output.off]).toEqual([{ $value: '' }, undefined]);
});

it('keeps xsi:nil', async () => {
  const document = `<R xmlns:xsi="${XSI}"><d xsi:nil="true"/></R>`;
  const output = await copied('<element name="d" type="date" nillable="true"/>', document);
  expect(output).toMatchObject({ '@xmlns:xsi': XSI, d: { '@xsi:nil': 'true' } });
});

it('gives the names inside a copy their prefixes', async () => {
  const inner = '<element name="id" form="qualified" type="string"/><element name="plain" type="string"/>';
  const open = holding(`${inner}<any namespace="##other" minOccurs="0"/>`);
  const output = await copied(`<element name="a">${open}</element>`, '<R><a><id>1</id><plain>2</plain></a></R>');
  expect(output.a).toEqual({ 'ns1:id': '1', plain: '2' });
});

it('names the target with the options of the import', () => {
  const part = { name: 'a', children: [{ name: 'id', namespace: 'urn:t' }, { name: '*' }] };
  const profile = starterProfile(
    { version: 1, children: [{ name: 'R', children: [part] }] },
    { name: 'p', format: 'xml', schema: { file: 's.xsd', noAttributes: true } },
  );
  expect(profile).toContain('structure:\n  target:\n    file: s.xsd\n    noAttributes: true\n');
});

it('lets an empty element stand for its default, and still checks the others', async () => {
  const element = `<element name="R">${holding('<element name="q" type="int" default="1"/>')}</element>`;
  const files = { 's.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema">${element}</schema>` };
  const profile = 'parse: { xml: {} }\nstructure: { source: s.xsd }\nmap: { q: =R.q }';
  expect(await outcomeOf(profile, '<R><q/></R>', files)).toEqual({ mapped: ['{"q":""}'], faults: [] });
  expect((await outcomeOf(profile, '<R><q>x</q></R>', files)).faults[0]).toContain('not a whole number');
});
