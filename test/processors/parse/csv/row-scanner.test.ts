import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { RowScanner } from '../../../../processors/parse/csv/row-scanner.js';

function scanAll(text: string) {
  const scanner = new RowScanner({ delimiter: ',', quote: '"', newline: '\n', trim: false });
  const rows: string[][] = [];
  for (let at = 0; at < text.length;) {
    const cells: string[] = [];
    const measured = [scanner.scan(text, at, undefined), scanner.width];
    at = scanner.scan(text, at, cells);
    if (at < 0) return undefined;
    expect(measured).toEqual([at, cells.length]);
    rows.push(cells);
  }
  return rows;
}

test('reads and refuses what papaparse does', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'aé ,,""\n'), maxLength: 14 }), (body) => {
      const text = `${body}\n`;
      const { data, errors } = Papa.parse(text, { delimiter: ',', newline: '\n' });
      expect(scanAll(text)).toEqual(errors.length > 0 ? undefined : data.slice(0, -1));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
