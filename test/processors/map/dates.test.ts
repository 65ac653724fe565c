import fc from 'fast-check';
import { expect, it } from 'vitest';
import { jodaReader } from '../../../processors/map/dates/joda-reader.js';
import { readPattern } from '../../../processors/map/dates/pattern.js';
import { simpleReader } from '../../../processors/map/dates/simple-reader.js';

const upTo = (most: number) => fc.nat(most).map((number) => `${number}`.padStart(2, '0'));

it.each(['yyyyMMdd', 'dd.MM.yy', 'd/M/yyyy H:mm', 'yyyyMMddHHmmss', 'HH:mm:ss.SSS'])(
  'reads %s as js-joda does',
  (pattern) => {
    const parts = readPattern(pattern);
    const [simple, general] = [simpleReader(parts)!, jodaReader(pattern, parts)];
    const fields = fc.record({ y: upTo(99), M: upTo(13), d: upTo(32), H: upTo(25), m: upTo(60), s: upTo(60) });
    fc.assert(
      fc.property(fields, (values: Record<string, string>) => {
        const text = pattern.replace(/(\w)\1*/g, (field, letter: string) =>
          (values[letter] ?? '').padStart(field.length, '19'),
        );
        expect(simple(text)).toBe(general(text));
      }),
      { seed: 1, numRuns: 500 },
    );
  },
);
