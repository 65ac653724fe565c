import { describe, expect, it } from 'vitest';
import { writeJson } from '../../../../processors/parse/json/write-json.js';
import { compileFields, fieldsOption } from '../../../../processors/parse/layout/fields.js';
import { checkOptions } from '../../../../schemas/check-options.js';
import type { Fault } from '../../../../schemas/fault.js';

function read(fields: object[], line: string, trimmed = false) {
  const [errors, warnings]: [Fault[], Fault[]] = [[], []];
  const report = { error: (fault: Fault) => errors.push(fault), warn: (fault: Fault) => warnings.push(fault) };
  const values = compileFields(checkOptions(fieldsOption, fields), { trimmed }).read(line, { line: 7 }, report);
  return { json: writeJson(values), errors, warnings };
}

describe('a field', () => {
  it.each([
    [{}, ' 007 ', '"007"'],
    [{ trim: 'end' }, ' a ', '" a"'],
    [{ trim: 'none' }, ' a ', '" a "'],
    [{ type: 'integer' }, '00120', '120'],
    [{ type: 'integer' }, '-  12', '-12'],
    [{ type: 'integer' }, '000-', '0'],
    [{ decimals: 2 }, '0012345', '123.45'],
    [{ decimals: 3 }, '   5-', '-0.005'],
    [{ decimals: 2 }, '12.5', '12.5'],
    [{ type: 'N5.2' }, '+001200', '12'],
    [{ type: 'N20.2' }, '1234567890123456789012', '12345678901234567890.12'],
    [{ type: 'decimal' }, '12,50', '12.5'],
    [{ type: 'decimal' }, '1.234', '1.234'],
    [{ mark: ',' }, '1.234,5', '1234.5'],
    [{ mark: '.' }, '1,234', '1234'],
    [{ sign: 'overpunch', decimals: 2 }, '0012}', '-1.2'],
    [{ sign: 'overpunch' }, '12C', '123'],
    [{ sign: 'overpunch' }, '12s', '-123'],
    [{ sign: 'leading-overpunch' }, 'J23', '-123'],
    [{ pattern: 'dd.MM.yy' }, '29.02.24', '"2024-02-29"'],
    [{ pattern: 'HHmmss' }, '000000', '"00:00:00"'],
  ])('%j reads %j', (field, text, json) => {
    expect(read([{ name: 'a', length: 'rest', ...field }], text)).toEqual({
      json: `{"a":${json}}`,
      errors: [],
      warnings: [],
    });
  });

  it.each([
    [{}, '   '],
    [{ type: 'decimal' }, '   '],
    [{ pattern: 'yyyyMMdd' }, '00000000'],
  ])('%j is absent for %j', (field, text) => {
    expect(read([{ name: 'a', length: 'rest', ...field }], text)).toMatchObject({ json: '{}', errors: [] });
  });

  it.each([
    [{ type: 'integer' }, '1.5', 'not-an-integer'],
    [{ type: 'integer' }, '1.000', 'not-a-number'],
    [{ type: 'decimal' }, '1,234', 'not-a-number'],
    [{ type: 'decimal' }, '1e3', 'not-a-number'],
    [{ type: 'decimal' }, '1 2', 'not-a-number'],
    [{ type: 'decimal' }, '-1-', 'not-a-number'],
    [{ type: 'decimal' }, '.', 'not-a-number'],
    [{ decimals: 2 }, '12J', 'not-a-number'],
    [{ mark: ',' }, '12.5', 'not-a-number'],
    [{ sign: 'leading' }, '12-', 'not-a-number'],
    [{ pattern: 'yyyyMMdd' }, '20230229', 'not-a-date'],
    [{ required: true }, '  ', 'missing-field'],
  ])('%j refuses %j', (field, text, code) => {
    const { errors } = read([{ filler: 2 }, { name: 'a', length: 'rest', ...field }], `xx${text}`);
    expect(errors).toMatchObject([{ code, place: { line: 7, column: 3, path: 'a' } }]);
  });
});

describe('a line', () => {
  const fields = [
    { name: 'a', length: 2 },
    { name: 'b', start: 4, end: 6, type: 'integer' },
    { name: 'c', length: 2 },
  ];

  it('counts code points', () => {
    expect(read(fields, '😀ä 012xy  ')).toEqual({ json: '{"a":"😀ä","b":12,"c":"xy"}', errors: [], warnings: [] });
  });

  it('gets a warning if it is short, and an error if that cuts a number', () => {
    expect(read(fields, 'ab 012')).toMatchObject({ errors: [], warnings: [{ code: 'short-line' }] });
    expect(read(fields, 'ab 01').errors).toMatchObject([{ code: 'short-line', place: { column: 6 } }]);
    expect(read(fields, 'ab 1', true)).toEqual({ json: '{"a":"ab","b":1}', errors: [], warnings: [] });
  });

  it('may not end inside a number that is aligned to the right, even if it is trimmed', () => {
    const price = [{ name: 'price', length: 7, decimals: 2 }];
    expect(read(price, '00012', true).errors).toMatchObject([{ code: 'short-line' }]);
    expect(read(price, '   12', true).errors).toMatchObject([{ code: 'short-line' }]);
    expect(read(price, '001250', true)).toMatchObject({ json: '{"price":12.5}', errors: [] });
  });

  it('may not go on past its fields', () => {
    expect(read(fields, 'ab 012xyz').errors).toMatchObject([{ code: 'long-line', place: { column: 9 } }]);
    expect(read([...fields, { filler: 'rest' }], 'ab 012xyz').errors).toEqual([]);
  });
});

it.each([
  [[{ length: 2 }], 'needs a name'],
  [[{ name: 'a' }], 'either a length or an end'],
  [[{ name: 'a', start: 5, end: 3 }], 'after its end'],
  [[{ name: 'a', length: 8, type: 'date' }], 'needs a pattern'],
  [[{ name: 'a', length: 8, pattern: 'YYYYMMDD' }], 'did you mean yyyy'],
  [[{ name: 'a', length: 8, type: 'text', decimals: 2 }], 'does not go with'],
  [[{ name: 'a', length: 8, type: 'money' }], 'expected text, integer'],
  [[{ filler: 'rest' }, { name: 'a', length: 1 }], 'nothing can follow'],
  [Array(2).fill({ name: 'a', length: 1 }), 'already a field a'],
])('the fields %j are refused', (fields, message) => {
  expect(() => checkOptions(fieldsOption, fields)).toThrow(message);
});
