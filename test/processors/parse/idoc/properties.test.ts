import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { layout, linesOf, read, recordsOf, XML } from './samples.js';

const RUNS = { seed: 4, numRuns: 150 };

vi.setConfig({ testTimeout: 60_000 });

const text = fc.string({ unit: fc.constantFrom(...'EDI_C40 a"<ü€東'), maxLength: 12 });
const row = fc.tuple(fc.constantFrom('E2EDK14', 'E2EDP01003', 'Z2NOTE000'), text, fc.nat());
const rows = fc
  .array(row, { minLength: 1, maxLength: 4 })
  .map((all) => all.map(([name, data, parent], index) => [name, data, parent % (index + 1)]));
const lineBreak = fc.constantFrom('\n', '\r\n', '\r');
const idocs = fc.array(
  fc.record({
    rows,
    version: fc.constantFrom(3, 4),
    form: fc.constantFrom('trimmed', 'padded', 'unbroken'),
    lineBreak,
  }),
  { minLength: 1, maxLength: 3 },
);
const chunk = fc.integer({ min: 1, max: 2000 });

const write = (all) =>
  all
    .map(({ rows, version, form, lineBreak }, index) => {
      const records = recordsOf(rows, { version, number: index + 1 });
      return form === 'trimmed'
        ? linesOf(records, lineBreak)
        : records.map((record) => record + (form === 'padded' ? lineBreak : '')).join('');
    })
    .join('');

it('gives the same segments whatever the version, line breaks, encoding and chunks', () => {
  fc.assert(
    fc.property(
      idocs,
      fc.constantFrom('utf8', 'utf16le'),
      fc.constantFrom('', '\ufeff'),
      chunk,
      (all, encoding, mark, chunk) => {
        const { json } = read(Buffer.from(mark + write(all), encoding), { chunk, strict: true });
        expect(json.map(({ segments, parents }) => [segments.slice(1), parents.slice(1)])).toEqual(
          all.map(({ rows }) => [
            rows.map(([name, data]) => [name, data.trimEnd()]),
            rows.map(([, , parent]) => parent && parent + 1),
          ]),
        );
      },
    ),
    RUNS,
  );
});

it('says so if a file ends within a record', () => {
  fc.assert(
    fc.property(idocs, fc.nat(), (all, where) => {
      const whole = write(all);
      const { json, codes } = read(whole.slice(0, where % whole.length));
      if (codes.some(Boolean)) return;
      const segments = json.flatMap((record) => record.segments);
      expect(segments).toEqual(
        read(whole)
          .json.flatMap((record) => record.segments)
          .slice(0, segments.length),
      );
    }),
    { ...RUNS, numRuns: RUNS.numRuns * 3 },
  );
});

it('never crashes on damage, or lets chunks change the faults', () => {
  const damage = fc.tuple(fc.nat(), fc.nat(80), fc.string({ unit: fc.constantFrom(...'E1 \n<>&/\0'), maxLength: 3 }));
  fc.assert(
    fc.property(
      fc.oneof(idocs.map(write), fc.constant(XML)),
      damage,
      chunk,
      (whole, [where, removed, added], chunk) => {
        const at = where % whole.length;
        const damaged = whole.slice(0, at) + added + whole.slice(at + removed);
        const { codes, json } = read(damaged, { layout });
        expect(codes.length).toBeGreaterThan(0);
        const chunked = read(damaged, { layout, chunk });
        expect(chunked.codes).toEqual(codes);
        if (whole !== XML) expect(chunked.json).toEqual(json);
      },
    ),
    { ...RUNS, numRuns: RUNS.numRuns * 3 },
  );
});
