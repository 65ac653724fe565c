import { expect, it } from 'vitest';
import { interchange, read, x12Interchange } from './samples.js';

const loops = {
  party: { starts: 'NAD', holds: ['RFF', 'DTM'] },
  tax: { starts: 'TAX', holds: ['MOA'] },
  line: { starts: 'LIN', holds: ['QTY', 'DTM', 'PRI'], loops: { charge: { starts: 'ALC', holds: ['PCD'] } } },
};
const messageOf = (tags) => interchange(`${tags.replaceAll(' ', "+1'")}+1'`);

it('names the stranded segment, and the tag to add', () => {
  const text = messageOf('LIN QTY MOA PRI LIN QTY PRI UNS');
  expect(read('edifact', text, { loops }).json[0].warnings).toEqual([
    {
      code: 'segment-outside-loop',
      message: 'PRI is left out of the loop line, since the MOA before it ended the loop',
      place: { line: 1, record: 1, segment: 5, tag: 'PRI' },
      hint: 'Add MOA to the `holds` of line, or of a loop inside it.',
    },
  ]);
  expect(read('edifact', text, { loops, strict: true }).codes).toEqual(['!segment-outside-loop']);
});

it.each([
  'LIN QTY PRI LIN QTY MOA PRI UNS MOA',
  'LIN QTY MOA PRI',
  'LIN TAX MOA PRI LIN',
  'LIN ALC MOA PCD LIN',
  'LIN ALC QTY PCD LIN',
  'NAD CTA RFF NAD LIN',
])('warns of %s', (tags) => {
  expect(read('edifact', messageOf(tags), { loops }).codes).toEqual(['segment-outside-loop']);
});

it.each([
  'DTM NAD RFF NAD CUX DTM LIN QTY PRI LIN ALC PCD PRI UNS MOA DTM QTY',
  'LIN QTY PRI FTX LIN QTY FTX UNS',
  'TAX MOA CUX MOA LIN QTY UNS MOA TAX MOA',
  'CPS QTY LIN QTY CPS PAC QTY LIN QTY CNT',
  'LIN QTY NAD DTM LIN',
  'NAD CUX DTM',
])('does not warn of %s', (tags) => {
  expect(read('edifact', messageOf(tags), { loops }).codes).toEqual(['']);
});

it('knows where an X12 summary starts', () => {
  const options = { loops: { line: { starts: 'PO1', holds: ['AMT'] } } };
  expect(read('x12', x12Interchange('PO1*1~AMT*1~CTT*1~AMT*1~'), options).codes).toEqual(['']);
  expect(read('x12', x12Interchange('PO1*1~PID*F~AMT*1~CTT*1~'), options).codes).toEqual(['segment-outside-loop']);
});
