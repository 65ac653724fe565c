import { describe, expect, test } from 'vitest';
import { complexType, element, imported, outline, refusal, root, sequence, xsd } from './schemas.js';

const PERSON = xsd(
  `<xs:element name="person" minOccurs="0" maxOccurs="unbounded">
    <xs:annotation><xs:documentation> Someone
      we know. </xs:documentation></xs:annotation>
    <xs:complexType>
      <xs:choice>${element('employee', 'xs:int')}${sequence(element('member'), element('since', 'xs:date'))}</xs:choice>
      <xs:attribute name="kind" use="required">
        <xs:simpleType><xs:restriction base="xs:string"><xs:enumeration value="A"/></xs:restriction></xs:simpleType>
      </xs:attribute>
    </xs:complexType>
  </xs:element>`,
  'targetNamespace="urn:people"',
);
const FLAT = 'employee[0..1]:integer member[0..1]:text since[0..1]:date';

test.each([
  [{}, `person(@kind:text=A ${FLAT})`],
  [{ createGroupNode: true }, 'person(@kind:text=A choice(employee:integer sequence(member:text since:date)))'],
  [{ forceMinZero: true }, `person[0..1](@kind[0..1]:text=A ${FLAT})`],
  [{ ignoreEnums: true }, `person(@kind:text ${FLAT})`],
  [{ ignoreFieldTypes: true }, 'person(@kind:text=A employee[0..1]:text member[0..1]:text since[0..1]:text)'],
  [{ noAttributes: true }, `person(@*[0..1] ${FLAT})`],
  [{ noParsingRemarks: true }, `person(@kind:text ${FLAT})`],
])('%j', async (options, expected) => {
  expect(await outline(PERSON, options)).toBe(expected);
});

test('remarks and namespaces can be left out', async () => {
  const top = async (options = {}) => (await imported(PERSON, options)).children[0];
  expect(await top()).toMatchObject({ remark: 'Someone we know.', namespace: 'urn:people' });
  expect(await top({ noParsingRemarks: true })).not.toHaveProperty('remark');
  expect(await top({ skipNamespaceDefinition: true })).not.toHaveProperty('namespace');
});

describe('root', () => {
  const two = xsd(element('order') + element('invoice', 'xs:int'));

  test('is the one that is named, or the only one that nothing uses', async () => {
    expect(await outline(two, { root: 'invoice' })).toBe('invoice:integer');
    expect(await outline(xsd(element('a') + root(sequence('<xs:element ref="a"/>'))), { root: 'data' })).toBe(
      'r(a:text)',
    );
  });

  test('is asked for when it is not evident', async () => {
    expect(await refusal(two, { root: 'data' })).toMatch('choose from order, invoice');
    expect(await refusal(two, { root: 'Invoice' })).toMatch('did you mean invoice?');
  });
});

describe('limits', () => {
  const nested = '<!ELEMENT Orders (Order)><!ELEMENT Order (Order?)>';

  test.each([
    [{}, 'Orders(Order(Order[0..1](Order[0..1]…)))'],
    [{ maxRecursionDepth: 0 }, 'Orders(Order(Order[0..1]…))'],
    [{ maxRecursionDepth: 2 }, 'Orders(Order(Order[0..1](Order[0..1](Order[0..1]…))))'],
    [{ maxRecursionDepth: 9, maxDuplicatedElementCount: 2 }, 'Orders(Order(Order[0..1](Order[0..1]…)))'],
  ])('%j', async (options, expected) => {
    expect(await outline(nested, options)).toBe(expected);
  });

  test('counts recursion through other elements', async () => {
    expect(await outline('<!ELEMENT a (b)><!ELEMENT b (a?)>', { root: 'a' })).toBe('a(b(a[0..1](b(a[0..1]…))))');
  });

  test('keeps the duplicates nearest the root', async () => {
    const dtd = '<!ELEMENT r (a, b)><!ELEMENT a (b)><!ELEMENT b (c)><!ELEMENT c (#PCDATA)>';
    expect(await outline(dtd, { maxDuplicatedElementCount: 1 })).toBe('r(a(b…) b(c:text))');
  });

  test('types that all hold each other are shared, and cut only directly inside themselves', async () => {
    const names = Array.from({ length: 20 }, (_, n) => `T${n}`);
    const all = sequence(...names.map((name) => element(name.toLowerCase(), name, 'minOccurs="0"')));
    const { children, types = {} } = await imported(
      xsd(element('r', 'T0') + names.map((name) => complexType(name, all)).join('')),
    );
    expect(children).toEqual([{ name: 'r', ref: 'T0' }]);
    expect(Object.keys(types)).toEqual(names);
    expect(types.T1?.[0]).toEqual({ name: 't0', min: 0, ref: 'T0' });
    expect(types.T1?.[1]?.children?.[1]).toEqual({ name: 't1', min: 0, cut: true });
  });
});
