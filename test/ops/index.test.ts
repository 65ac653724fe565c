import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as creel from '../../ops/index.js';
import { CASE_FILES, CASES, interchange, QUANTITY_PROFILE, readCase } from './scratch.js';

const profileOf = (yaml: string) => creel.loadProfile('quantities.yaml', { content: Buffer.from(yaml) });

test('exports only what the manual promises', () => {
  expect(Object.keys(creel).sort()).toEqual([
    'WorkspaceError',
    'convert',
    'defineFunction',
    'defineInspector',
    'defineModule',
    'definePreparser',
    'describeFault',
    'loadProfile',
    'loadWorkspace',
    'parse',
    'reject',
  ]);
});

describe('convert', () => {
  test.each(CASE_FILES)('runs %s', async (name, input, expected) => {
    const profile = await creel.loadProfile(join(CASES, `profiles/${name}.yaml`));
    const result = await creel.convert(profile, new Uint8Array(readCase(`input/${input}`)));
    expect(result).toMatchObject({ outputs: [readCase(`expected/${expected}`)], faults: [] });
  });

  test('goes on after a rejected record, and says where it is', async () => {
    const { outputs, faults } = await creel.convert(await profileOf(QUANTITY_PROFILE), interchange(['1', '12x', '3']), {
      fileName: 'a.edi',
    });
    expect(outputs.map(String)).toEqual(['{"quantity":1}\n', '{"quantity":3}\n']);
    expect(faults).toMatchObject([
      { code: 'not-a-number', place: { file: 'a.edi', line: 8, record: 2, profile: 'quantities', field: 'quantity' } },
    ]);
  });

  test('rejects a record whose key fails, as the pipeline does', async () => {
    const result = await creel.convert(await profileOf('key: =number(QTY.1.2)'), interchange(['x']));
    expect(result).toMatchObject({ outputs: [], faults: [{ code: 'not-a-number' }] });
  });

  test.each(['', 'together: true\n'])('tells no record from records left out, with %j', async (together) => {
    const profile = await profileOf(`${together}map: { $if: =false, a: 1 }`);
    expect(await creel.convert(profile, interchange([]))).toMatchObject({
      outputs: [],
      faults: [{ code: 'no-records' }],
    });
    expect(await creel.convert(profile, interchange(['1']))).toMatchObject({ outputs: [], faults: [] });
  });

  test.each([1, 2, 1000])('makes one output of %i records together', async (count) => {
    const items = Array.from({ length: count }, (_, quantity) => ({ quantity }));
    const document = interchange(items.map(({ quantity }) => String(quantity)));
    const { outputs } = await creel.convert(await profileOf(`together: true\n${QUANTITY_PROFILE}`), document);
    expect(outputs.map((output) => JSON.parse(String(output)))).toEqual([count === 1 ? items[0] : items]);
  });

  test('makes nothing together if any record is bad, and names each', async () => {
    const quantities = Array.from({ length: 60_000 }, (_, index) => (index === 20_000 || index === 59_999 ? 'x' : '1'));
    const result = await creel.convert(await profileOf(`together: true\n${QUANTITY_PROFILE}`), interchange(quantities));
    expect(result).toMatchObject({
      outputs: [],
      faults: [{ place: { record: 20_001 } }, { place: { record: 60_000 } }],
    });
  });
});

describe('parse', () => {
  test('gives records and warnings', async () => {
    const { records, warnings } = await creel.parse(interchange(['7'], { count: 9 }));
    expect(records).toMatchObject([{ format: 'edifact', type: 'ORDERS', sender: 'SENDER' }]);
    expect(records[0]?.segments?.[2]).toEqual(['QTY', ['21', '7']]);
    expect(warnings).toMatchObject([{ place: { record: 1 } }]);
  });

  test('rounds no number', async () => {
    const { records } = await creel.parse(
      '{"a":1.50,"b":12345678901234567890,"c":1e999,"d":"\\"9007199254740993","e":0,"f":1e-999}',
    );
    expect(records[0]?.data).toEqual({
      a: 1.5,
      b: '12345678901234567890',
      c: '1e999',
      d: '"9007199254740993',
      e: 0,
      f: '1e-999',
    });
  });
});
