import { expect, test } from 'vitest';
import { convert, loadProfile } from '../../../ops/index.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import { contentOf } from './routing.js';

const LINES = 'map: { lines: { $each: =line, $value: =$this } }';
const load = (inbox: string, rest = LINES) =>
  loadProfile('a.yaml', { content: Buffer.from(`sources:\n  - inbox: ${inbox}\n${rest}`) });

async function outcome(inbox: string, document: string | Buffer, rest?: string) {
  const { outputs, faults } = await convert(await load(inbox, rest), document);
  return faults[0]?.code ?? JSON.parse(outputs.join(''));
}

test.each(['all', '{ text: { contains: HDR } }', '{ regex: HDR }'])('%s reads plain text as lines', async (inbox) => {
  expect(await outcome(inbox, 'HDR 1\r\nEND\r\n')).toEqual({ lines: ['HDR 1', 'END'] });
});

test.each(['', ' \r\n', '\uFEFF'])('the empty file %j is a record without lines', async (document) => {
  expect(await outcome('empty', document)).toEqual({ lines: [] });
});

test('a detected format keeps its parser, and binary files stay a fault', async () => {
  expect(await outcome('all', '{"a":"b"}', 'map: { a: =a }')).toEqual({ a: 'b' });
  expect(await outcome('all', Buffer.from([1, 2, 3, 65]))).toBe('unknown-format');
  expect(await outcome('all', Buffer.from('1f8b0800', 'hex'))).toBe('unknown-format');
});

test('a mapping of rows does not pass over a CSV file that was not detected', async () => {
  expect(await outcome('all', 'sku\nA1\n', 'map: { rows: { $each: =row, sku: =sku } }')).toBe('unknown-format');
});

test('an inspector of one format has no fallback', async () => {
  expect(await outcome('{ xml: /a }', '')).toBe('empty-document');
});

test.each(['', 'HDR'])('the record of %j is read back from its topic', async (document) => {
  const { parser } = await load('all');
  const [record] = [...(await parser.read(contentOf(document)))].flat() as ParsedRecord[];
  expect(parser.decode(record!.json()).json()).toBe(record!.json());
});
