import { Decimal as Reference } from 'decimal.js';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Decimal, QUOTIENT_DIGITS } from '../../../processors/map/decimal.js';

const Exact = Reference.clone({ precision: 400, rounding: Reference.ROUND_HALF_UP });

/** Small coefficients, large ones, and those at the edge between the two representations. */
const coefficient = fc.oneof(
  fc.bigInt(-2000n, 2000n),
  fc.bigInt(-(10n ** 9n), 10n ** 9n),
  fc.bigInt(2n ** 53n - 3n, 2n ** 53n + 3n),
  fc.bigInt(-(2n ** 53n), 2n ** 53n),
  fc.bigInt(-(10n ** 40n), 10n ** 40n),
);
const numeral = fc
  .tuple(coefficient, fc.integer({ min: -20, max: 3 }), fc.boolean())
  .map(([digits, exponent, plain]) => {
    const text = `${digits}e${exponent}`;
    return plain ? new Exact(text).toFixed() : text;
  });

it('calculates as an independent library does', () => {
  fc.assert(
    fc.property(numeral, numeral, fc.nat(6), (first, second, places) => {
      const [a, b] = [Decimal.parse(first)!, Decimal.parse(second)!];
      const [x, y] = [new Exact(first), new Exact(second)];
      expect([a, a.plus(b), a.minus(b), a.times(b), a.rounded(places)].map(String)).toEqual(
        [x, x.plus(y), x.minus(y), x.times(y), x.toDecimalPlaces(places)].map((number) => number.toFixed()),
      );
      expect(a.compare(b) + 0).toBe(x.comparedTo(y));
      if (y.isZero()) return;
      const quotient = x.dividedBy(y);
      const expected = quotient.precision() < 300 ? quotient : quotient.toSignificantDigits(QUOTIENT_DIGITS);
      expect(a.dividedBy(b).toString()).toBe(expected.toFixed());
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it.each(['', '-', '.', '-.', '1.2.3', '1e', 'e1', '1 2', 'NaN', 'Infinity', '1e1001', '9'.repeat(1001)])(
  'refuses numeral %#',
  (text) => expect(Decimal.parse(text)).toBeUndefined(),
);

it('prints a numeral plainly, however it was written', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?[01]{0,3}\.?[01]{0,3}$/), (text) => {
      expect(Decimal.parse(text)?.toString()).toBe(/\d/.test(text) ? new Exact(text).toFixed() : undefined);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
