import { expect, it } from 'vitest';
import { bodyOf, GS, ISA, latin1, read, x12Interchange } from './samples.js';

it('gives a record for each transaction set, with its envelope', () => {
  expect(read('x12', x12Interchange().replace('*P*', '*T*')).json).toEqual([
    {
      ...{ format: 'x12', type: '850', version: '005010', release: 'X220A1', agency: 'X' },
      ...{ sender: 'HARBOUR', receiver: 'NORTH', interchange: '000000905', reference: '0001', group: '77', test: true },
      warnings: [],
      segments: [
        ['ST', '850', '0001'],
        ['BEG', '00', 'SA', 'PO-1'],
        ['SE', '3', '0001'],
      ],
    },
  ]);
});

const clean = x12Interchange();

it.each([
  ['an unpadded ISA', clean.replace(/ +/g, '')],
  ['no-break spaces in ISA', clean.replace(/ {2}/g, ' \u00a0')],
  ['line breaks as terminators', clean.replaceAll('~', '\r\n')],
  ['indented lines without terminators', clean.replaceAll('~', '\n\t')],
  ['a terminator of three bytes', clean.replaceAll('~', '…\n')],
  ['a terminator beyond ASCII', latin1(clean.replaceAll('~', '\x85'))],
  ['no ISA16', clean.replace('>~', '~')],
  [
    'no ISA16, and terminators only on some lines',
    clean.replace('>~', '~').replaceAll('~', '~\n').replace('PO-1~', 'PO-1'),
  ],
  ['service segments', clean.replace(GS, `ISB*1~${GS}`)],
  ['no ISA', clean.slice(ISA.length, clean.indexOf('IEA'))],
  ['no envelope', 'ST*850*0001~BEG*00*SA*PO-1~SE*3*0001~'],
  ['no envelope and no terminator', 'ST*850*0001\nBEG*00*SA*PO-1\nSE*3*0001'],
])('reads %s', (_, input) => {
  expect(bodyOf('x12', input, { strict: true })).toEqual([['BEG', '00', 'SA', 'PO-1']]);
});

it('repeats from version 00402 on', () => {
  const text = x12Interchange('HI*A>1^B~');
  expect(bodyOf('x12', text)).toEqual([['HI', { repeats: [['A', '1'], 'B'] }]]);
  expect(bodyOf('x12', text.replace('*00501*', '*00401*'))).toEqual([['HI', ['A', '1^B']]]);
});

it('reads each message as UTF-8 if it can be, and else as Windows-1252', () => {
  const joined = Buffer.concat([Buffer.from(x12Interchange('N1*Café €~')), latin1(x12Interchange('N1*Café \x80~'))]);
  const { json, codes } = read('x12', joined);
  expect(json.map(({ segments }) => segments[1][1])).toEqual(['Café €', 'Café €']);
  expect(codes).toEqual(['', '']);
});

it.each([1, 5, 1000])('keeps binary data as it is, in chunks of %i', (chunk) => {
  const data = 'a~SE*1>^\r\n\0\xff\xfb"';
  const body = `N1*\xc3\xa9~BIN*${data.length}*${data}~BDS*NOF*2*~~~`;
  expect(bodyOf('x12', latin1(x12Interchange(body, 5)), { chunk, strict: true })).toEqual([
    ['N1', 'é'],
    ['BIN', String(data.length), data],
    ['BDS', 'NOF', '2', '~~'],
  ]);
});

it.each(['BIN*3*ab~', 'BIN*1*ab~', 'BIN*x*ab~', 'BIN*99999*ab~', 'BIN~'])('rejects the message with %s', (body) => {
  expect(read('x12', x12Interchange(body)).codes).toEqual(['!bad-binary-length']);
});

it('gives an interchange acknowledgement as a record', () => {
  const { json } = read('x12', `${ISA}TA1*000000050*260312*0915*A*000~IEA*0*000000905~`);
  expect(json).toMatchObject([{ type: 'TA1', reference: '000000050', warnings: [] }]);
});

it('counts groups in IEA, and ignores how references are padded', () => {
  expect(read('x12', clean.replace('IEA*1*000000905', 'IEA*00001*905')).codes).toEqual(['']);
  expect(read('x12', clean.replace('IEA*1', 'IEA*2')).codes).toEqual(['interchange-count-mismatch']);
});

it('rejects the whole document without GE', () => {
  expect(read('x12', clean.replace('GE*1*77~', '')).refused).toMatchObject({
    code: 'missing-group-trailer',
    place: { line: 1, segment: 6, tag: 'IEA' },
  });
});
