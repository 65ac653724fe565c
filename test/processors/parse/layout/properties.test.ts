import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Rejection } from '../../../../schemas/fault.js';
import { RecordRejection } from '../../../../schemas/processor.js';
import { outcomesOf, written } from '../reading.js';
import { fixed, ORDERS, records } from './samples.js';

const runs = { seed: 4, numRuns: 200 };
const parsers = fc.constantFrom(...[{}, { each: 'order' }, { rows: 2 }].map((options) => ({ records, ...options })));
const name = fc.string({ unit: fc.constantFrom('a', ' ', 'ä', '€', '😀'), minLength: 5, maxLength: 5 });
const item = fc.tuple(name, fc.nat(99_999)).map(([text, price]) => `I${text}${String(price).padStart(5, '0')}`);
const files = fc
  .array(fc.array(item, { maxLength: 3 }), { minLength: 1, maxLength: 4 })
  .map((orders) => ['HACME', ...orders.flatMap((items) => ['O001311224', ...items]), 'T01']);
const encoders = fc.constantFrom(
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\uFEFF${text}`),
  (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
);

it('reads the same whatever the chunks, line ends and encoding', () => {
  const breaks = fc.constantFrom('\n', '\r\n', '\r', '');
  const ends = fc.constantFrom('', '\r\n', '\x1a', '\n\x1a');
  fc.assert(
    fc.property(
      parsers,
      files,
      breaks,
      ends,
      encoders,
      fc.integer({ min: 1, max: 40 }),
      (options, lines, lineBreak, end, encode, chunk) => {
        const clean = outcomesOf(fixed(options), `${lines.join('\n')}\n`).map(written);
        expect(clean.flatMap(({ data }) => data.order)).toHaveLength(
          lines.filter((line) => line.startsWith('O')).length,
        );
        const padded = lines.map((line) => line + ' '.repeat(12 - Array.from(line).length));
        const parser = fixed(lineBreak === '' ? { ...options, lineLength: 12 } : options);
        const input = encode((lineBreak === '' ? padded : lines).join(lineBreak) + end);
        expect(outcomesOf(parser, input, chunk).map(written)).toEqual(clean);
      },
    ),
    runs,
  );
});

it('gives no record of a file that is cut off anywhere', () => {
  const bytes = Buffer.from(ORDERS.trimEnd());
  const parser = fixed({ records, each: 'order' });
  for (let size = 0; size < bytes.length; size++) {
    expect(outcomesOf(parser, bytes.subarray(0, size)).map(({ constructor }) => constructor)).toEqual([Rejection]);
  }
});

it('gives records or faults for damaged input, and rejects a file before any record', () => {
  const edits = fc.array(fc.tuple(fc.nat(ORDERS.length), fc.nat(3), fc.uint8Array({ maxLength: 3 })), { maxLength: 3 });
  const extras = fc.constantFrom({}, { positions: 'bytes' }, { lineLength: 11, trimmed: true }, { each: 'item' });
  fc.assert(
    fc.property(parsers, extras, edits, (options, extra, damage) => {
      let bytes = Buffer.from(ORDERS);
      for (const [at, lost, added] of damage)
        bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + lost)]);
      const parser = fixed({ ...options, ...extra });
      const outcomes = outcomesOf(parser, bytes, 7);
      for (const outcome of outcomes) {
        if (!(outcome instanceof Rejection))
          expect(parser.decode(outcome.json().toString()).json()).toBe(outcome.json());
        else if (outcome instanceof RecordRejection) expect(outcome.faults[0]?.place.line).toBeGreaterThan(0);
        else expect(outcomes).toHaveLength(1);
      }
    }),
    { ...runs, numRuns: 500 },
  );
});
