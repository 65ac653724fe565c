import { expect, it } from 'vitest';
import { edifact, evaluate, recordOf } from './harness.js';

const read = async (expression: string, v: string, other = '') =>
  evaluate(expression, await recordOf('json', JSON.stringify({ v, other })));

it.each([
  ['19,99', '19.99'],
  ['0,125', '0.125'],
  ['1234,567', '1234.567'],
  ['1.234,5', '1234.5'],
  ['1,234.5', '1234.5'],
  ['1,234,567', '1234567'],
  ['1.234.567', '1234567'],
  ['1\u202f234,5', '1234.5'],
  ["1'234", '1234'],
  ['1.234', '1.234'],
  ['1.234-', '-1.234'],
  ['(12,5)', '-12.5'],
  ['\u221212', '-12'],
  ['１２．５', '12.5'],
  ['1,234', '!ambiguous-number'],
  ['(1,234)', '!ambiguous-number'],
  ['1,23,4', '!not-a-number'],
  ['12 34', '!not-a-number'],
  ['-12-', '!not-a-number'],
  ['10²', '!not-a-number'],
  [',', '!not-a-number'],
])('reads the number %s as %s', async (text, expected) => {
  expect(await read('number(v)', text)).toBe(expected);
});

it('doubts a point before three digits beside a decimal comma, until the mark is named', async () => {
  expect(await read('number(v)', '1.234', '19,99')).toBe('!ambiguous-number');
  expect(await read('v * 1', ' 1.234 ', '19,99')).toBe('!ambiguous-number');
  expect(await read("number(v, ',')", '1.234', '19,99')).toBe('1234');
  expect(await read('number(v)', '0.125', '19,99')).toBe('0.125');
});

it.each([
  ['yyyy-MM-dd', '12.03.2026', '"2026-03-12"'],
  ['yyyy-MM-dd', '2026/3/12', '"2026-03-12"'],
  ['yyyy-MM-dd', '20260312', '"2026-03-12"'],
  ['yyyy-MM-dd', '12/31/2026', '"2026-12-31"'],
  ['yyyy-MM-dd', '31/12/2026', '"2026-12-31"'],
  ['yyyy-MM-dd', 'March 12, 2026', '"2026-03-12"'],
  ['dd.MM.yyyy', '12-Mar-2026', '"2026-03-12"'],
  ['dd.MM.yyyy', '2026-03-12 00:00:00', '"2026-03-12"'],
  ['MM/dd/yyyy', '3/4/2026', '"2026-03-04"'],
  ['yyyy-MM-dd HH:mm:ss', '3/31/2026 1:05 PM', '"2026-03-31T13:05:00"'],
  ['yyyy-MM-dd HH:mm:ss', '2026-03-12T09:15:00.250+0100', '"2026-03-12T09:15:00.250+01:00"'],
  ['yyyy-MM-dd', '01/02/2026', '!ambiguous-date'],
  ['dd.MM.yyyy', '01/02/2026', '!ambiguous-date'],
  ['MM/dd/yyyy', '01.02.2026', '!ambiguous-date'],
  ['dd/MM/yyyy', '12/31/2026', '!not-a-date'],
  ['yyyy-MM-dd', '12.03.26', '!not-a-date'],
  ['yyyy-MM-dd', '30.02.2026', '!not-a-date'],
  ['yyyy-MM-dd', '2026-03-12 09:15', '!not-a-date'],
  ['yyyy-MM-dd HH:mm', '2026-03-12', '!not-a-date'],
  ['yyyy-MM-dd HH:mmXXX', '2026-03-12 09:15', '!not-a-date'],
])('with the pattern %s, reads %s as %s', async (pattern, text, expected) => {
  expect(await read(`date(v, '${pattern}')`, text)).toBe(expected);
});

it('holds EDI to its pattern', async () => {
  expect(evaluate("date(DTM.1.2, 'yyyyMMdd')", await edifact('DTM+137:12.03.2026'))).toBe('!not-a-date');
});

it.each([
  ['202607011200', 'Europe/Berlin', '"2026-07-01T12:00:00+02:00"'],
  ['202601011200', 'America/New_York', '"2026-01-01T12:00:00-05:00"'],
  ['202610250230', 'Europe/Berlin', '"2026-10-25T02:30:00+02:00"'],
  ['202601011200', 'UTC', '"2026-01-01T12:00:00Z"'],
  ['202601011200', '+05:30', '"2026-01-01T12:00:00+05:30"'],
  ['202603290230', 'Europe/Berlin', '!not-a-date'],
  ['202601011200', 'local', '!bad-argument'],
])('places %s in %s', async (text, zone, expected) => {
  expect(await read("date(v, 'yyyyMMddHHmm', other)", text, zone)).toBe(expected);
});
