import { expect, it } from 'vitest';
import { interchange, latin1, message, read, transmission, unb, x12Interchange } from './samples.js';

it.each([
  ['edifact', 'e4d5c24ee4d5d6c17af1'],
  ['x12', 'c9e2c15cf0f05c404040'],
  ['tradacoms', 'e2e3e77ec1d5c17af14e'],
])('names %s in EBCDIC', (format, hex) => {
  expect(read(format, Buffer.from(hex, 'hex')).refused?.message).toContain('EBCDIC');
});

it('reads UNOX only while it stays in ASCII', () => {
  const codesOf = (text) => read('edifact', interchange(`FTX+${text}'`, 'UNOX:4')).codes;
  expect(['plain', '\x1b$B$3$s\x1b(B', '\x0e$3$s\x0f'].map(codesOf)).toEqual([
    [''],
    ['!bad-character'],
    ['!bad-character'],
  ]);
});

it('rejects a package, and reads the message beside it', () => {
  const { codes, rejected } = read('edifact', `${unb('UNOC:4')}UNO+P1+1:x+13:y+5'he'loUNP+5+P1'${message()}UNZ+2+42'`);
  expect(codes[0]).toBe('!segment-outside-message');
  expect(codes).toHaveLength(2);
  expect(rejected).toMatchObject([{ faults: [{ hint: expect.stringContaining('package') }] }]);
});

it.each([
  ['edifact', interchange()],
  ['x12', x12Interchange()],
  ['tradacoms', transmission()],
])('never skips an interchange of %s as stray text because only one of two is UTF-16', (format, text) => {
  const wide = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const one of [wide, Buffer.from(wide).swap16()]) {
    for (const other of [latin1(text), latin1(`\n${text}`)]) {
      expect(read(format, Buffer.concat([one, other])).refused?.code).toBe('bad-character');
      expect(read(format, Buffer.concat([other, one])).refused?.code).toBe('bad-character');
    }
  }
});

it('says so if only the last terminator is missing', () => {
  expect(read('edifact', interchange().slice(0, -1)).refused?.message).toContain('lacks its segment terminator');
  expect(read('edifact', interchange().slice(0, -2)).refused?.message).not.toContain('terminator');
});
