import fc from 'fast-check';
import { expect, it } from 'vitest';
import { accepts, contentOf, profilesFor, route } from './routing.js';

const FILE = 'HDR 0815 Müller\r\nPOS  12\rPOS  13\nEND';

it.each([
  [{ in: { beginsWith: 'POS' } }, true],
  [{ in: { beginsWith: '0815' } }, false],
  [{ in: { endsWith: 'Müller' } }, true],
  [{ in: ['nothing', { equals: 'POS  13' }] }, true],
  [{ equals: 'POS' }, false],
  [{ equals: '' }, false],
  [{ equals: '0815', from: 5, to: 8 }, true],
  [{ contains: '0815', to: 7 }, false],
  [{ regex: '^\\s+\\d+$', from: 4 }, true],
  [{ start: 'HDR', end: ['nothing', 'END'], in: 'nothing' }, true],
  [{ start: 'END', end: 'HDR' }, true],
  [{ start: 'HDR', end: 'nothing', in: 'POS' }, false],
  [{ start: 'nothing', end: 'END', in: 'POS' }, false],
  [{ start: 'HDR', in: 'POS' }, false],
  [{ end: 'END', in: 'nothing' }, true],
  [{ end: 'nothing', in: 'POS' }, false],
])('text %j gives %s, however the file is encoded or cut', async (text, expected) => {
  for (const bytes of [Buffer.from(FILE), Buffer.from(FILE, 'latin1'), Buffer.from(`\uFEFF${FILE}`, 'utf16le')]) {
    for (const chunkBytes of [1, 1000]) expect(await accepts({ text }, contentOf(bytes, chunkBytes))).toBe(expected);
  }
});

it('finds a keyword behind a stray byte', async () => {
  const bytes = Buffer.concat([Buffer.from('Müller\n'), Buffer.from([0xff]), Buffer.from('\nEND')]);
  expect(await accepts({ text: { equals: 'END' } }, bytes)).toBe(true);
  expect(await accepts({ regex: 'END$' }, bytes)).toBe(true);
});

it('reads a line too long to hold, or says that it cannot', async () => {
  const line = `A${'x'.repeat(4 * 2 ** 20 - 3)}NEEDLE${'x'.repeat(2 ** 20)}Z`;
  expect(await accepts({ text: { start: 'NEEDLE', end: { endsWith: 'Z' } } }, line)).toBe(true);
  expect(await accepts({ text: { in: [{ beginsWith: 'x' }, { endsWith: 'NE' }] } }, line)).toBe(false);
  expect((await route([{ text: { regex: 'Z$' } }, 'all'], line)).fault?.code).toBe('too-large');
});

it.each([
  ['^.*POS  13.*', true],
  ['(?i)müller', true],
  ['^POS', false],
  ['(?m)^END$', true],
])('regex %s gives %s', async (regex, expected) => {
  expect(await accepts({ regex }, FILE)).toBe(expected);
});

it.each([
  ['', true],
  ['\uFEFF  \r\n\t', true],
  [`${' '.repeat(10_000)}x`, false],
])('tells an empty file (%#)', async (document, expected) => {
  expect(await accepts('empty', document)).toBe(expected);
  expect(await accepts('all', document)).toBe(true);
});

it.each([
  [{ text: {} }, 'needs a rule'],
  [{ text: { in: { equals: 'a', contains: 'b' } } }, 'one condition'],
  [{ text: { equals: 'a', from: 3, to: 2 } }, 'before the first'],
  [{ regex: { pattern: '(a)\\1' } }, 'back-reference'],
])('refuses %j', async (inbox, message) => {
  await expect(profilesFor(inbox)).rejects.toThrow(message);
});

it('gives any bytes a profile or a fault', async () => {
  const inboxes = [{ xml: ['//a', '/a[2]'] }, { json: '$..a' }, { text: { regex: 'zz+$' } }, { regex: 'zzz' }, 'empty'];
  const start = fc.constantFrom('', '<a>', '<?xml version="1.0"?><', '{"a":', '[', '\uFEFF');
  await fc.assert(
    fc.asyncProperty(start, fc.uint8Array(), async (head, rest) => {
      const { takers, fault } = await route(inboxes, Buffer.concat([Buffer.from(head), rest]));
      expect(takers.length + (fault ? 1 : 0)).toBe(1);
    }),
    { seed: 4, numRuns: 60 },
  );
});

it.each([
  ['END$', 'HDR\nEND\n', true],
  ['END$', 'HDR\r\nEND\r\n', true],
  ['(?m)^HDR$', 'HDR\r\nEND\r\n', true],
  ['HDR$', 'HDR\r\nEND\r\n', false],
  ['END[$]', 'END\n', false],
  ['END\\$', 'END$', true],
])('the $ of the regex %s stands before a line break, in %j', async (regex, document, isTaken) => {
  expect(await accepts({ regex }, document)).toBe(isTaken);
});

it('passes over the Ctrl-Z at the end of a file', async () => {
  expect(await accepts({ text: { end: { equals: 'END' } } }, 'HDR\r\nEND\x1a')).toBe(true);
  expect(await accepts('empty', '\r\n\x1a')).toBe(true);
});
