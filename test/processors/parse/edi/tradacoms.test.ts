import { expect, it } from 'vitest';
import { tradacomsParser } from '../../../../processors/parse/tradacoms.js';
import { recordOf } from '../reading.js';
import { bodyOf, read, STX, tradacomsMessage as message, transmission } from './samples.js';

it('gives a record for each message, with its envelope', async () => {
  const parser = await tradacomsParser.create({}, { profile: '', profileDir: '', workspaceDir: '' });
  expect(recordOf(parser, transmission()).json().toString()).toBe(
    '{"format":"tradacoms","type":"ORDERS","version":"9","release":"","agency":"ANA","sender":"5011","receiver":"5022",' +
      '"interchange":"42","reference":"1","warnings":[],"segments":[["MHD","1",["ORDERS","9"]],["ORD","PO-1"],["MTR","3"]]}',
  );
});

it('knows a party without a code by its name', () => {
  expect(read('tradacoms', transmission().replace('5011', '')).json[0].sender).toBe('SHOP');
});

it.each([
  ['indented lines', transmission().replaceAll("'", "'\r\n\t ")],
  ['line breaks as terminators', transmission().replaceAll("'", '\n')],
  ['no line break after the last line', transmission().replaceAll("'", '\r\n').trim()],
  ['padding around the envelope', `\ufeff \n${transmission()}\0\x1a`],
  ['no envelope', message()],
  ['a batch', `${STX}BAT=7'${message()}EOB=1'END=1'`],
])('reads %s', (_, text) => {
  expect(bodyOf('tradacoms', text, { strict: true })).toEqual([['ORD', 'PO-1']]);
});

it('takes = for text anywhere but after the tag', () => {
  expect(bodyOf('tradacoms', transmission("DNA==a=b+c?=d?'s:e*f'"), { strict: true })).toEqual([
    ['DNA', '=a=b', ["c=d's", 'e*f']],
  ]);
});

it('counts messages in END, whatever their batches', () => {
  const text = `${STX}BAT=7'${message()}${message(undefined, 2)}EOB=2'BAT=8'${message(undefined, 3)}EOB=1'END=3'`;
  expect(read('tradacoms', text, { strict: true }).json.map(({ group }) => group)).toEqual(['7', '7', '8']);
});

it.each([
  ['MTR=3', 'MTR=4', 'message-count-mismatch'],
  ['END=1', 'END=2', 'interchange-count-mismatch'],
  ['MHD=1', 'MHD=2', 'message-reference-mismatch'],
  ['ORD=PO-1', 'RSG=43+5022', 'interchange-reference-mismatch'],
  ['ORD=PO-1', 'RSG=42+5011', 'interchange-reference-mismatch'],
  ['ORD=PO-1', 'RSG=042+5022', ''],
  ['ORD=PO-1', "ORD=BOB'SON+1", '!bad-tag'],
  ["MTR=3'", '', '!missing-message-trailer'],
])('judges %s as %j', (right, wrong, code) => {
  expect(read('tradacoms', transmission().replace(right, wrong)).codes).toEqual([code]);
});

it('warns once of a gap in the numbers', () => {
  const text = `${STX}${[1, 3, 4].map((number) => message(undefined, number)).join('')}END=3'`;
  expect(read('tradacoms', text).codes).toEqual(['', 'message-reference-mismatch', '']);
});

it.each([
  [STX + message(), 'missing-interchange-trailer'],
  [`${STX}MHD=1+ORDERS:9'OLD=1+2${transmission()}`, 'missing-interchange-trailer'],
  [`${message()}END=1'`, 'missing-header'],
  [transmission().replaceAll('=', '+'), 'bad-header'],
])('rejects the whole of %s', (text, code) => {
  expect(read('tradacoms', text)).toMatchObject({ records: [], refused: { code } });
});
