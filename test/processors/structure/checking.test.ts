import { describe, expect, it } from 'vitest';
import { compileValueCheck } from '../../../processors/structure/check/values.js';
import { outcomeOf, problemsOf } from './harness.js';

const files = {
  's.yaml': `version: 1
children:
  - name: Order
    children:
      - { name: '@kind', min: 0, type: text, values: [01, 02] }
      - name: head
        group: sequence
        children:
          - { name: ID, type: integer }
          - { name: pay, group: choice, children: [{ name: Iban, type: text }, { name: Card, type: text }] }
          - { name: Line, min: 0, max: 2, ref: Line }
          - { name: Extra, min: 0, cut: true }
types:
  Line: [{ name: Qty, type: decimal }]
`,
};
const source = 'parse: { xml: {} }\nstructure: { source: s.yaml }\n';
const target = 'render: { xml: {} }\nstructure: { target: s.yaml }\n';
const head = '<ID> 1 </ID><Iban>x</Iban>';

describe('a source structure', () => {
  it.each([
    [`${head}<Line><Qty xsi:nil="true"/></Line><Extra><a b="c"/></Extra>`, undefined],
    ['<Iban>x</Iban>', 'Order: ID is missing'],
    ['<ID>1</ID>', 'Order: one of Iban or Card is needed'],
    [`${head}<Card/>`, 'Order: only one of Iban and Card may be there'],
    ['<Iban>x</Iban><ID>1</ID>', 'Order.ID: ID must come before Iban'],
    [head + '<Line><Qty>1</Qty></Line>'.repeat(3), 'Line occurs 3 times, but is allowed 2 times'],
    [`${head}<Line><Qty>1</Qty></Line><Line><Qty>1,5</Qty></Line>`, 'Order.Line[2].Qty: "1,5" is not a decimal'],
    [`${head}<Lines/>`, 'has no "Lines" here\n  did you mean Line?'],
  ])('checks %s', async (body, fault) => {
    const xml = `<Order kind="01" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="a b">${body}</Order>`;
    expect((await outcomeOf(source, xml, files)).faults).toEqual(fault ? [expect.stringContaining(fault)] : []);
  });

  it('may be an XSD, whose xs:all fixes no order', async () => {
    const xsd = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="R"><complexType><all>
      <element name="a" type="int"/><element name="b" type="date"/></all></complexType></element></schema>`;
    const xml = '<R><b>2026-03-12</b><a>x</a></R>';
    const { faults } = await outcomeOf('structure: { source: { file: r.xsd, root: R } }', xml, { 'r.xsd': xsd });
    expect(faults).toEqual([expect.stringContaining('R.a: "x" is not a whole number')]);
  });

  it('checks the records that a path cuts out', async () => {
    const profile = 'parse: { xml: { records: Order.Line } }\nstructure: { source: s.yaml }\nmap: { q: =Line.Qty }';
    const outcome = await outcomeOf(profile, '<Order><Line><Qty>1</Qty></Line><Line/></Order>', files);
    expect(outcome).toEqual({ mapped: ['{"q":"1"}'], faults: [expect.stringContaining('Qty is missing')] });
  });

  it('reads CSV headers loosely, and an empty cell as absent', async () => {
    const rows = {
      'r.yaml':
        'version: 1\nchildren: [{ name: row, max: unbounded, children: [{ name: unitPrice, type: decimal }, { name: n, min: 0, type: integer }] }]',
    };
    const { faults } = await outcomeOf(
      'parse: { csv: {} }\nstructure: { source: r.yaml }',
      'Unit Price,n\n1.5,\n,2\n',
      rows,
    );
    expect(faults).toEqual(['line 3  row[2]: unitPrice is missing']);
  });

  it('locates a fault inside an EDI loop, and takes a decimal comma', async () => {
    const edi = {
      'e.yaml':
        "version: 1\nchildren: [{ name: '*', max: unbounded }, { name: QTY, max: 9, children: [{ name: 1, children: [{ name: 1 }, { name: 2, type: decimal }] }] }]",
    };
    const profile =
      'parse: { edifact: { loops: { line: { starts: LIN, holds: [QTY] } } } }\nstructure: { source: e.yaml }';
    const message = "UNB+UNOC:3+A+B+260312:0915+1'UNH+1+ORDERS:D:96A:UN'LIN+1'QTY+21:1,5'QTY+21:x'UNT+5+1'UNZ+1+1'";
    expect((await outcomeOf(profile, message, edi)).faults).toEqual([
      expect.stringContaining('segment 4 (QTY), element 1.2: "x"'),
    ]);
  });

  it.each([
    '=Order.Line.Qtx',
    '=Order.Line[Qtx > 1].Qty',
    '=sum(Order.Line, Qtx)',
    '{ $each: =Order.Line, v: =$parent.Line.Qtx }',
    '{ $each: =Order.Extra, v: =$root.Order.Line.Qtx }',
    '{ $let: { l: =Order.Line }, v: =$l.Qtx }',
  ])('finds the wrong name in %s', async (field) => {
    expect(await problemsOf(`${source}map:\n  a: ${field}`, files)).toEqual([
      expect.stringMatching(/^4:\d+ the source structure has no "Qtx" in Line; did you mean Qty\?$/),
    ]);
  });

  it('says nothing where it knows nothing', async () => {
    expect(await problemsOf(`${source}map: { a: =Order.*.x, b: =Order.Extra.y.z }`, files)).toEqual([]);
  });

  it('is itself checked, with its own lines', async () => {
    const problems = await problemsOf(source, { 's.yaml': 'version: 1\nchildren:\n  - { name: a, tpye: text }' });
    expect(problems).toEqual([expect.stringContaining('s.yaml:3:16: unknown key "tpye"; did you mean type?')]);
  });
});

describe('a target structure', () => {
  it.each([
    ['{ ID: 1, Iban: x, Lien: =a }', 'has no "Lien" in Order; did you mean Line?'],
    ['{ Iban: x }', 'requires ID in Order'],
    ['{ ID: { $each: =a, $value: =$this }, Iban: x }', 'ID cannot repeat'],
    ['{ ID: one, Iban: x }', '"one" is not a whole number'],
    ["{ '@kind': 3, ID: 1, Iban: x }", 'choose from 01, 02'],
    ['{ Iban: x, ID: 1 }', 'ID must come before Iban'],
    ['{ ID: 1, Iban: x, Card: y }', 'only one of Iban and Card'],
    ['{ a: { $name: =n, $value: 1 }, Extra: { any: 1 } }', undefined],
  ])('lints %s', async (order, problem) => {
    const problems = await problemsOf(`${target}map: { Order: ${order} }`, files);
    expect(problems).toEqual(problem ? [expect.stringContaining(problem)] : []);
  });

  it('names the field of a wrong result', async () => {
    const map = "map: { 'o:Order': { '@xmlns:o': 'urn:o', ID: 1, Iban: x, Line: { $each: =q, Qty: =$this } } }";
    const { faults } = await outcomeOf(target + map, '{"q":[1,"x"]}', files);
    expect(faults).toEqual([expect.stringContaining('field o:Order.Line[2].Qty')]);
  });
});

it.each([
  ['2013-04-20T14:30:00+02:00', undefined, true],
  ['2013-04-20 14:30:00+0200', 'yyyy-MM-dd HH:mm:ssZ', true],
  ['20130420143000+0200', 'yyyyMMddHHmmssZ', true],
  ['2013-02-29T14:30:00', undefined, false],
  ['2026-03-29 02:30:00', 'yyyy-MM-dd HH:mm:ss', false],
  ['2026-10-25 02:30:00', 'yyyy-MM-dd HH:mm:ss', true],
])('checks the timestamp %s', (text, pattern, passes) => {
  const check = compileValueCheck({ name: 't', type: 'timestamp', zone: 'Europe/Berlin', ...(pattern && { pattern }) });
  expect(check?.(text) === undefined).toBe(passes);
});
