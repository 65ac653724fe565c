import { describe, expect, test } from 'vitest';
import { complexType, element, imported, outline, refusal, root, sequence, xsd } from './schemas.js';

const [A, B, C] = [element('a'), element('b'), element('c')];
const derived = (how: string, base: string, body: string, content = 'complexContent') =>
  `<xs:${content}><xs:${how} base="${base}">${body}</xs:${how}></xs:${content}>`;
const listing = (base: string, ...values: string[]) =>
  `<xs:restriction base="${base}">${values.map((value) => `<xs:enumeration value="${value}"/>`).join('')}</xs:restriction>`;

describe('content models', () => {
  test.each([
    [`<xs:choice>${A}${B}</xs:choice>`, 'a[0..1]:text b[0..1]:text'],
    [`<xs:choice>${sequence(A, B)}${sequence(A, A)}</xs:choice>`, 'a[1..2]:text b[0..1]:text'],
    [`<xs:sequence minOccurs="2" maxOccurs="3">${A}${B}${A}</xs:sequence>`, 'a[4..6]:text b[2..3]:text'],
    [`<xs:choice maxOccurs="unbounded">${A}${B}</xs:choice>`, 'a[0..]:text b[0..]:text'],
    [`<xs:all minOccurs="0">${A}</xs:all>`, 'a[0..1]:text'],
    [sequence(A, element('b', 'xs:int', 'minOccurs="0" maxOccurs="0"')), 'a:text'],
    [`${sequence(A, '<xs:any namespace="##other"/>')}<xs:anyAttribute/>`, '@*[0..1] a:text *'],
    [sequence(A, '<xs:any minOccurs="0" maxOccurs="2"/>'), 'a[1..3]:text *[0..2]'],
    [sequence('<xs:element name="a"/>'), 'a:text(@*[0..1] *[0..])'],
    ['', ''],
  ])('%s', async (model, expected) => {
    expect(await outline(xsd(root(model)))).toBe(`r(${expected})`);
  });

  test('takes in groups, attribute groups and references', async () => {
    const schema = xsd(`${root('<xs:group ref="g" maxOccurs="2"/><xs:attributeGroup ref="h"/>')}${A}
      <xs:group name="g">${sequence('<xs:element ref="a"/>')}</xs:group>
      <xs:attribute name="n" type="xs:int"/>
      <xs:attributeGroup name="h"><xs:attribute ref="n" use="required"/><xs:attribute ref="xml:lang"/></xs:attributeGroup>`);
    expect(await outline(schema)).toBe('r(@n:integer @lang[0..1]:text a[1..2]:text)');
  });

  test('puts a substitution group in the place of its abstract head', async () => {
    const schema = xsd(`${root(sequence('<xs:element ref="head"/>'))}${element('head', 'xs:decimal', 'abstract="true"')}
      <xs:element name="a" substitutionGroup="head"/>${element('b', 'xs:int', 'substitutionGroup="a"')}`);
    expect(await outline(schema)).toBe('r(a[0..1]:decimal b[0..1]:integer)');
  });
});

describe('types', () => {
  const base = complexType('Base', `${sequence(A, B)}<xs:attribute name="x"/><xs:attribute name="y"/>`);

  test('an extension adds to its base, and a restriction replaces it', async () => {
    expect(await outline(xsd(base + root(derived('extension', 'Base', sequence(C)))))).toBe(
      'r(@x[0..1]:text @y[0..1]:text a:text b:text c:text)',
    );
    const narrower = derived('restriction', 'Base', `${sequence(A)}<xs:attribute name="x" use="prohibited"/>`);
    expect(await outline(xsd(base + root(narrower)))).toBe('r(@y[0..1]:text a:text)');
  });

  test('allows what a type named in xsi:type adds, unless that is blocked', async () => {
    const types = complexType('Base', sequence(A)) + complexType('More', derived('extension', 'Base', sequence(B)));
    expect(await outline(xsd(types + element('r', 'Base')))).toBe('r(@type[0..1]:text a:text b[0..1]:text)');
    expect(await outline(xsd(types + element('r', 'Base', 'block="#all"')))).toBe('r(a:text)');
  });

  test('simple and mixed content have a value and children', async () => {
    const amount = complexType(
      'Amount',
      derived('extension', 'xs:decimal', '<xs:attribute name="c"/>', 'simpleContent'),
    );
    const one = derived('restriction', 'Amount', '<xs:enumeration value="1"/>', 'simpleContent');
    expect(await outline(xsd(amount + root(one)))).toBe('r:decimal=1(@c[0..1]:text)');
    expect(await outline(xsd(complexType('T', sequence(A), 'mixed="true"') + element('r', 'T')))).toBe(
      'r:text(a:text)',
    );
  });

  test.each([
    [listing('xs:token', 'A', 'B'), 'text=A|B'],
    ['<xs:restriction base="xs:unsignedByte"/>', 'integer'],
    ['<xs:restriction base="xs:float"/>', 'double'],
    ['<xs:restriction base="xs:dateTime"/>', 'timestamp'],
    ['<xs:restriction base="xs:gYear"/>', 'text'],
    ['<xs:list itemType="Code"/>', 'text'],
    ['<xs:union memberTypes="xs:int xs:decimal"/>', 'decimal'],
    ['<xs:union memberTypes="xs:date Code"/>', 'text'],
    [`<xs:union memberTypes="Code"><xs:simpleType>${listing('xs:int', '2')}</xs:simpleType></xs:union>`, 'integer=1|2'],
  ])('%s is %s', async (definition, expected) => {
    const types = `<xs:simpleType name="T">${definition}</xs:simpleType><xs:simpleType name="Code">${listing('xs:int', '1')}</xs:simpleType>`;
    expect(await outline(xsd(types + element('r', 'T')))).toBe(`r:${expected}`);
  });

  test('keeps fixed values', async () => {
    expect(await outline(xsd(root('<xs:attribute name="v" fixed="2"/>')))).toBe('r(@v[0..1]:text=2)');
  });
});

describe('files', () => {
  const own = 'targetNamespace="urn:a" xmlns="urn:a"';

  test('follows includes and imports, also in a circle and into a chameleon', async () => {
    const structure = await imported({
      'main/a.xsd': xsd(
        `<xs:include schemaLocation="../common/no name.xsd"/><xs:import namespace="urn:b" schemaLocation="sub\\b.xsd"/>
         ${root(sequence('<xs:element ref="c"/><xs:element ref="b:b"/>', A))}`,
        `${own} xmlns:b="urn:b"`,
      ),
      'main/sub/b.xsd': xsd(`<xs:import namespace="urn:a" schemaLocation="../a.xsd"/>${B}`, 'targetNamespace="urn:b"'),
      'common/no name.xsd': xsd(`<xs:include schemaLocation="no%20name.xsd"/>${element('c', 'T')}
        <xs:simpleType name="T">${listing('xs:date')}</xs:simpleType>`),
    });
    expect(structure.children[0]?.children).toEqual([
      { name: 'c', type: 'date', namespace: 'urn:a' },
      { name: 'b', type: 'text', namespace: 'urn:b' },
      { name: 'a', type: 'text' },
    ]);
  });

  test('a redefinition builds on what it replaces', async () => {
    const files = {
      'new.xsd': xsd(`<xs:redefine schemaLocation="old.xsd">${complexType('T', derived('extension', 'T', sequence(C)))}
        <xs:group name="g">${sequence('<xs:group ref="g"/>', B)}</xs:group></xs:redefine>`),
      'old.xsd': xsd(
        `${element('r', 'T')}${complexType('T', '<xs:group ref="g"/>')}<xs:group name="g">${sequence(A)}</xs:group>`,
      ),
    };
    expect(await outline(files)).toBe('r(a:text b:text c:text)');
  });

  test('reads any prefix and encoding', async () => {
    const text = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="Größe" type="int"/></schema>';
    const latin = Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, 'latin1');
    expect(await outline({ latin })).toBe('Größe:integer');
    expect(await outline({ wide: Buffer.from(`\uFEFF${text}`, 'utf16le') })).toBe('Größe:integer');
  });

  test('looks for a URL among local files only', async () => {
    const url = 'https://schemas.invalid/2.0/b.xsd';
    const main = { 'a.xsd': xsd(`<xs:include schemaLocation="${url}"/>`) };
    expect(await outline({ ...main, 'b.xsd': xsd(B) })).toBe('b:text');
    expect(await outline({ ...main, '2.0/b.xsd': xsd(C), 'b.xsd': xsd(B) })).toBe('c:text');
    expect(await outline({ ...main, 'x/y.xsd': xsd(A) }, { map: { [url]: 'x/y.xsd' } })).toBe('a:text');
    const folder = { 'https://schemas.invalid/': 'x' };
    expect(await outline({ ...main, 'x/2.0/b.xsd': xsd(A) }, { map: folder })).toBe('a:text');
    expect(await refusal(main)).toBe(
      `a.xsd:2  the schema needs ${url}, and only local files are read\n  Download it to b.xsd, or name a copy with --map ${url}=PATH.`,
    );
  });
});

test.each([
  [
    xsd(element('r', 'Adress') + complexType('Address', '')),
    /^schema:2 {2}the type "Adress" is not defined\s+did you mean Address/,
  ],
  [xsd(element('r', 'xs:datetime')), /did you mean dateTime/],
  [xsd(element('r', 'q:T')), /prefix of "q:T" is not declared/],
  [xsd(root(sequence(element('a', 'xs:int', 'maxOccurs="many"')))), /maxOccurs is "many"/],
  [xsd(root(A)), /must stand in a sequence/],
  [xsd(element('r', 'T') + complexType('T', derived('extension', 'T', ''))), /"T" is defined by itself/],
  [xsd(`${root('<xs:group ref="g"/>')}<xs:group name="g">${sequence('<xs:group ref="g"/>')}</xs:group>`), /by itself/],
  [xsd('<xs:include schemaLocation="gone.xsd"/>'), /^schema:2 .*gone.xsd, which is not there/],
  [xsd('<xs:element name="r">'), /^schema:3:\d+ .*still open/],
  [xsd(''), /declares no element/],
  ['<order/>', /neither an XSD nor a DTD/],
])('refuses a bad schema: %#', async (schema, expected) => {
  expect(await refusal(schema)).toMatch(expected);
});
