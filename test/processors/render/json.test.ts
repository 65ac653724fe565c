import fc from 'fast-check';
import { expect, it } from 'vitest';
import { jsonRenderer } from '../../../processors/render/json.js';

const context = { profile: 'test', profileDir: '/', workspaceDir: '/' };
const pretty = await jsonRenderer.create(jsonRenderer.options.parse({}), context);
const compact = await jsonRenderer.create({ pretty: false }, context);

it('lays JSON out as JSON.stringify does', () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue(), { maxLength: 3 }), (values) => {
      const records = values.map((value) => JSON.stringify(value));
      expect(records.map((record) => pretty.one(record))).toEqual(values.map((v) => `${JSON.stringify(v, null, 2)}\n`));
      expect(([...pretty.many(records)] as string[]).join('')).toBe(`${JSON.stringify(values, null, 2)}\n`);
      expect(([...compact.many(records)] as string[]).join('')).toBe(`${JSON.stringify(values)}\n`);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('keeps numbers and the order of keys', () => {
  expect(pretty.one('{"b":12345678901234567890.10,"1":[]}')).toBe('{\n  "b": 12345678901234567890.10,\n  "1": []\n}\n');
});

it('takes a very long text full of escapes', () => {
  const value = ['"\\'.repeat(3_000_000)];
  expect(pretty.one(JSON.stringify(value)) === `${JSON.stringify(value, null, 2)}\n`).toBe(true);
});
