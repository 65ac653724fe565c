import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeChunks, decodeText } from '../../../../processors/parse/text/decode.js';
import { MemoryContent } from '../../../../schemas/content.js';
import type { Fault } from '../../../../schemas/fault.js';

const bytes = (latin1: string) => Buffer.from(latin1, 'latin1');

function warningsOf(input: Buffer, encoding?: string) {
  const warnings: Fault[] = [];
  decodeText(input, encoding, (warning) => warnings.push(warning));
  return warnings;
}

test.each([
  ['utf8', false],
  ['utf8', true],
  ['utf16le', false],
  ['utf16le', true],
  ['utf16be', false],
  ['utf16be', true],
  ['utf32le', true],
])('detects %s (mark: %s) in chunks of any size', (encoding, addBOM) => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'a\nü€😀') }), fc.integer({ min: 1, max: 9 }), (tail, size) => {
      const text = `name;price\n${tail}`;
      const encoded = iconv.encode(text, encoding, { addBOM });
      expect(decodeText(encoded)).toBe(text);
      expect([...decodeChunks(new MemoryContent(encoded, size))].join('')).toBe(text);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('falls back to Windows-1252, with a warning that names the option', () => {
  expect(decodeText(bytes('a\n\x80 K\xf6ln \xe9'))).toBe('a\n€ Köln é');
  expect(warningsOf(bytes('a\nK\xf6ln'))).toMatchObject([
    { code: 'guessed-encoding', place: { line: 2, column: 2 }, hint: expect.stringContaining('`encoding`') },
  ]);
});

test('follows a declared encoding, unless a mark says otherwise', () => {
  expect(decodeText(bytes('\xa3\xf3d\xbc'), 'iso-8859-2')).toBe('Łódź');
  expect(decodeText(iconv.encode('東京', 'shift_jis'), 'Shift_JIS')).toBe('東京');
  expect(decodeText(Buffer.from('\uFEFFŁódź'), 'iso-8859-2')).toBe('Łódź');
  expect(warningsOf(bytes('\xa3\xf3d\xbc'), 'iso-8859-2')).toEqual([]);
  expect(warningsOf(Buffer.from('Köln'), 'latin1')).toMatchObject([{ code: 'encoding-mismatch' }]);
});

test.each([
  ['Latin-1 declared as UTF-8', bytes('a\nK\xf6ln'), 'utf-8', 2, 2],
  ['a stray byte after real UTF-8', bytes('\xc3\xbc\xef\xbf\xbd\xf6x'), undefined, 1, 3],
  ['a stray byte before real UTF-8', bytes('a\xf6\n\xc3\xbc'), undefined, 1, 2],
  ['UTF-8 cut in a character', Buffer.from('ü\n€').subarray(0, -1), undefined, 2, 1],
  ['UTF-16 cut in a unit', Buffer.from('\uFEFFabc', 'utf16le').subarray(0, -1), undefined, 1, 3],
  ['a lone surrogate', Buffer.from('\uFEFFa\uD800b', 'utf16le'), undefined, 1, 2],
  ['a byte that the code page lacks', bytes('ab\x81'), undefined, 1, 3],
])('locates %s', (_, input, encoding, line, column) => {
  const fault = expect.objectContaining({ code: 'invalid-encoding', place: { line, column } });
  expect(() => decodeText(input, encoding)).toThrow(expect.objectContaining({ fault }));
});

test('names an unknown encoding', () => {
  expect(() => decodeText(bytes('a'), 'klingon')).toThrow('"klingon" is not known');
});
