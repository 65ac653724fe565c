import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { detectFormat } from '../../../processors/parse/detect.js';
import { createDetectingParser } from '../../../processors/parse/detecting-parser.js';
import { parsers } from '../../../processors/parse/registry.js';
import { MemoryContent } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import { transmission } from './edi/samples.js';
import { linesOf } from './idoc/samples.js';
import { faultOf, outcomesOf, recordOf } from './reading.js';

const input = (name: string) => readFileSync(new URL(`../../fixtures/cases/input/${name}`, import.meta.url));
const parser = createDetectingParser();
const samples = {
  edifact: input('order.edi'),
  x12: input('purchase-order.x12'),
  tradacoms: transmission(),
  idoc: linesOf(),
  xml: input('calculation.xml'),
  json: Buffer.from('{"a":[1.0,"é"],"b":null}'),
  csv: Buffer.from('a;b\n"1";é\n'),
};

test.each([
  ['\uFEFF\n<a/>', 'xml'],
  [`<edi>${samples.edifact}</edi>`, 'xml'],
  [`\uFEFF<edi>\n${samples.edifact}</edi>`, 'xml'],
  [Buffer.from('<a/>', 'utf16le'), 'xml'],
  ['[1,2]', 'json'],
  ['[]', 'json'],
  ['-1.5', 'json'],
  ['"a,b"', 'json'],
  ['{a: 1, b: 2}', 'json'],
  ['[id],[name]\n1,x\n', 'csv'],
  ['"a","b"\n"1","2"\n', 'csv'],
  ['id, first name\n1, Ann\n', 'csv'],
  ['ST,CITY\nTX,Austin\n', 'csv'],
  ['ISA,UNB\n1,2\n', 'csv'],
  ['a,b\n', 'csv'],
  ['a|b|c\n1|"x|2\n3|4|5\n6|7|8\n', 'csv'],
  ['%PDF-1.7\n1,2\n3,4\n', 'pdf'],
  ['// note\n{}', 'json'],
  ['Hello, world\n', undefined],
  ['Dear team,\nplease find the order attached, as agreed.\nRegards,\n', undefined],
  ['We got the goods today, thank you.\nOne box was wet, but it is fine.\n', undefined],
  ['a,b\n\x00\x01,\x02\n', undefined],
  ['', undefined],
])('detects case %# as expected', (text, format) => {
  expect(detectFormat(new MemoryContent(Buffer.from(text)))).toBe(format);
});

// Fixed width and text are never detected, and a PDF is read asynchronously.
const detected = parsers.filter(({ kind }) => !['fixed', 'text', 'pdf'].includes(kind));

test.each(detected)('reads and decodes $kind as its own parser does by default', async ({ kind, options, create }) => {
  const own = await create(options.parse({}), { profile: 'test', profileDir: '.', workspaceDir: '.' });
  const json = recordOf(parser, samples[kind]).json().toString();
  expect(json).toBe(recordOf(own, samples[kind]).json().toString());
  expect(parser.decode(json).format).toBe(kind);
  expect(parser.decode(JSON.stringify(JSON.parse(json), null, 1)).format).toBe(kind);
});

test.each([
  ['', 'empty-document', 'empty'],
  ['\uFEFF\r\n', 'empty-document', 'empty'],
  ['PK\x03\x04', 'unknown-format', 'zip'],
  [gzipSync('a,b'), 'unknown-format', 'gzip'],
  ['hello', 'unknown-format', 'does not look like'],
])('says why case %# cannot be read', (text, code, words) => {
  expect(faultOf(parser, text)).toMatchObject({ code, message: expect.stringContaining(words) });
});

test('refuses to decode what is no record', () => {
  for (const text of ['', 'null', '{"format":"toString"}']) expect(() => parser.decode(text)).toThrow();
});

test('damaged input gives a record or a fault, never a crash', () => {
  const sample = fc.constantFrom(samples.xml, samples.json, samples.csv);
  fc.assert(
    fc.property(sample, fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 }), (bytes, seed, removed, added) => {
      const at = seed % bytes.length;
      const [outcome] = outcomesOf(parser, Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]));
      if (outcome instanceof Rejection) expect(outcome.faults).not.toEqual([]);
      else expect(parser.decode(outcome.json().toString()).json()).toBe(outcome.json());
    }),
    { seed: 1, numRuns: 2000 },
  );
});
