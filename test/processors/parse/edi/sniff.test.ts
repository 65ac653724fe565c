import { expect, it } from 'vitest';
import { sniffEdi } from '../../../../processors/parse/edi/sniff.js';
import { interchange, message, tradacomsMessage, transmission, x12Interchange } from './samples.js';

it.each([
  ['edifact', interchange()],
  ['edifact', `\ufeff\r\nUNA|^.? ~${interchange().replaceAll('+', '^')}`],
  ['edifact', message()],
  ['edifact', 'UNB+UNO'],
  ['edifact', `DOC+01=gateway'${interchange()}`],
  ['edifact', Buffer.from(`\ufeff${interchange()}`, 'utf16le')],
  ['x12', x12Interchange()],
  ['x12', x12Interchange().replaceAll('*', '|')],
  ['x12', `Subject: order\n\n${x12Interchange()}`],
  ['x12', 'ST*850*0001~BEG*00~SE*3*0001~'],
  ['tradacoms', transmission()],
  ['tradacoms', tradacomsMessage()],
  ['tradacoms', `Subject: order\n\n${transmission()}`],
  [undefined, 'BAT=run.bat\n'],
  [undefined, `id,payload\n1,${transmission()}\n`],
  [undefined, ''],
  [undefined, 'ISA,UNB,UNA\n1,2,3\n'],
  [undefined, 'UNB;Universität;Brasília\n'],
  [undefined, 'ST,850,1\nSE,851,2\n'],
  [undefined, 'ISA,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16\nISA,1,2\n'],
  [undefined, `id,payload\n1,${interchange()}\n`],
  [undefined, `id,payload\n1,"\n${x12Interchange()}"\n`],
])('finds %s in sample %#', (format, head) => {
  expect(sniffEdi(Buffer.from(head))).toBe(format);
});
