import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inferStructure } from '../../../processors/structure/infer.js';
import { starterProfile } from '../../../processors/structure/starter-profile.js';
import type { Format } from '../../../schemas/record.js';
import { outcomeOf, recordsOf } from './harness.js';

const inferred = async (format: Format, input: string) =>
  inferStructure(await recordsOf(`parse: { ${format}: {} }`, input));

/** Converts a sample with its own starter profile, checked against its own structure. */
async function convert(format: Format, sample: string, input = sample) {
  const records = await recordsOf(`parse: { ${format}: {} }`, sample);
  const structure = inferStructure(records);
  const profile = starterProfile(structure, { name: 'p', format, sample: records[0] });
  const files = { 's.json': JSON.stringify(structure) };
  const { mapped, faults } = await outcomeOf(`${profile}structure: { source: s.json }`, input, files);
  expect(faults).toEqual([]);
  return { profile, output: JSON.parse(mapped[0]!) as unknown };
}

function valuesOf(tree: unknown): unknown[] {
  if (typeof tree === 'object') return tree === null ? [] : Object.values(tree).flatMap(valuesOf).sort();
  return tree === '' ? [] : [JSON.stringify(tree)];
}

const runs = { seed: 4, numRuns: 60 };

describe('a starter profile', () => {
  it('gives back every value of JSON', async () => {
    const key = fc.constantFrom(
      'a',
      'b',
      'not',
      '$each',
      '$value',
      '@x',
      '*',
      '7',
      'a b',
      'a: #`',
      '${X}',
      '',
      '<<',
      '#text',
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('00123', '=x', '2026-03-12', '', 1.5, 7, true, null),
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(key, tie('value'), { maxKeys: 4 }),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(fc.oneof(fc.dictionary(key, value), fc.array(value)), async (data) => {
        expect(valuesOf((await convert('json', JSON.stringify(data))).output)).toEqual(valuesOf(data));
      }),
      runs,
    );
  });

  it('gives back every value of XML', async () => {
    const text = fc.constantFrom('', '', '1.50', '007', 'true', '12.03.2026');
    const { element } = fc.letrec<{ element: string }>((tie) => ({
      element: fc
        .tuple(
          fc.constantFrom('A', 'b-c', 'or'),
          fc.constantFrom('', ' id="9"', ' type="x" nil="true"'),
          text,
          fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('element'), { maxLength: 4 })),
        )
        .map(([name, attributes, own, inner]) => `<${name}${attributes}>${own}${inner.join('')}</${name}>`),
    }));
    await fc.assert(
      fc.asyncProperty(element, async (xml) => {
        const [record] = await recordsOf('parse: { xml: {} }', xml);
        const values = valuesOf((await convert('xml', xml)).output).filter((v) => !String(v).includes('www.w3.org'));
        expect(values).toEqual(valuesOf(JSON.parse(record!.root().json())));
      }),
      runs,
    );
  });

  it('makes loops of an order’s parties and lines, and takes the next order too', async () => {
    const order = (body: string) => `UNH+1+ORDERS:D:96A:UN'BGM+220+P1'DTM+137:20260312:102'${body}UNS+S'UNT+9+1'`;
    const wrap = (message: string) => `UNB+UNOC:3+A+B+260312:0915+1'${message}UNZ+1+1'`;
    const line = "LIN+1++0400:EN'QTY+21:3'DTM+2:20260401:102'";
    const sample = wrap(order(`NAD+BY+401'RFF+VA:DE1'${line}`));
    const { profile, output } = await convert('edifact', sample, wrap(order(`NAD+BY+401'${line}${line}`)));
    expect(profile).toContain('line: { starts: LIN, holds: [QTY, DTM] }');
    const expected = { LIN: { element3: { component1: '0400' } }, QTY: [{ element1: { component2: '3' } }] };
    expect(output).toMatchObject({
      BGM: { element2: 'P1' },
      party: [{ NAD: { element2: '401' } }],
      line: [expected, expected],
    });
  });

  it('keeps the attributes of an element with text, also without a sample', async () => {
    const amount = {
      name: 'Amount',
      type: 'decimal',
      children: [{ name: '@currency' }, { name: '*', min: 0 }],
    } as const;
    const profile = starterProfile(
      { version: 1, children: [{ name: 'R', children: [amount] }] },
      { name: 'p', format: 'xml' },
    );
    const { mapped } = await outcomeOf(profile, '<R><Amount currency="EUR">1.50</Amount></R>');
    expect(mapped).toEqual(['{"R":{"Amount":{"@currency":"EUR","#text":"1.50"}}}']);
  });

  it('copies CSV rows', async () => {
    const { output } = await convert('csv', 'Place name,zip\nAu,00123\n');
    expect(output).toEqual({ row: [{ 'Place name': 'Au', zip: '00123' }] });
  });

  it('stays small for a circular structure', () => {
    const children = ['a', 'b', 'c', 'd'].map((name) => ({ name, min: 0, ref: 'T' }));
    const profile = starterProfile(
      { version: 1, children: [{ name: 'R', ref: 'T' }], types: { T: children } },
      { name: 'p', format: 'xml' },
    );
    expect(profile.split('\n').length).toBeLessThan(1000);
    expect(profile).toContain('# copied whole');
  });
});

it('infers types only where they are safe', async () => {
  const { children } = await inferred(
    'csv',
    'a,zip,price,either,day,stamp\n00123,12345,1.5,01/02/2026,13/02/2026,2013-04-20 14:30:00+0200\n7,54321,,03/04/2026,01/02/2026,\n',
  );
  expect(children[0]?.children?.map(({ type, pattern }) => pattern ?? type)).toEqual([
    'text',
    'text',
    'decimal',
    'text',
    'd/M/yyyy',
    'yyyy-MM-dd HH:mm:ssZ',
  ]);
});
