/** The most digits, and the largest exponent, that a number may be written with. */
export const MOST_DIGITS = 1000;
/** The significant digits of a quotient that does not end, as in IEEE 754's decimal128. */
export const QUOTIENT_DIGITS = 34;

const SAFE_DIGITS = 15;
const POWERS = Array.from({ length: SAFE_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));
const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const [ZERO, NINE, POINT, MINUS] = [48, 57, 46, 45];

/**
 * An exact decimal: `coefficient / 10 ** scale`. The coefficient is a JavaScript number for as long as it is a safe
 * integer, and a BigInt beyond. Each operation tries the first and falls back on the second.
 */
export class Decimal {
  private constructor(
    private readonly coefficient: number | bigint,
    private readonly scale: number,
    /** The text that it was read from, if it prints as that. Most numbers are read only to be written. */
    private readonly printed?: string,
  ) {}

  static readonly ZERO = new Decimal(0, 0);

  static ofInteger(safeInteger: number): Decimal {
    return new Decimal(safeInteger, 0);
  }

  /** Reads `-12.5`, `+.5` or `1e3`. Undefined for anything else, and past {@link MOST_DIGITS}. */
  static parse(text: string): Decimal | undefined {
    if (text.length > SAFE_DIGITS) return Decimal.parseAny(text);
    const start = text.charCodeAt(0) === MINUS ? 1 : 0;
    let coefficient = 0;
    let point = -1;
    for (let index = start; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= ZERO && code <= NINE) coefficient = coefficient * 10 + (code - ZERO);
      else if (code === POINT && point < 0) point = index;
      else return Decimal.parseAny(text);
    }
    if (text.length - start === (point < 0 ? 0 : 1)) return undefined;
    const scale = point < 0 ? 0 : text.length - point - 1;
    const isPlain =
      point !== start &&
      (text.charCodeAt(start) !== ZERO || point === start + 1) &&
      (point < 0 || text.charCodeAt(text.length - 1) > ZERO);
    return new Decimal(start === 1 ? 0 - coefficient : coefficient, scale, isPlain ? text : undefined);
  }

  /** Whether the text is written as a number, of whatever size. */
  static isNumeral(text: string): boolean {
    const parts = NUMBER.exec(text);
    return parts !== null && Boolean(parts[2] || parts[3]);
  }

  private static parseAny(text: string): Decimal | undefined {
    const [, sign = '', whole = '', fraction = '', exponent = '0'] = NUMBER.exec(text) ?? [];
    const digits = whole + fraction;
    if (digits === '' || digits.length > MOST_DIGITS || Math.abs(Number(exponent)) > MOST_DIGITS) return undefined;
    return Decimal.of(BigInt(sign + digits), fraction.length - Number(exponent));
  }

  private static of(coefficient: bigint, scale: number): Decimal {
    if (scale < 0) return Decimal.of(coefficient * power(-scale), 0);
    return new Decimal(absolute(coefficient) <= LARGEST_SAFE ? Number(coefficient) : coefficient, scale);
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    const sum = this.smallAt(scale) + other.smallAt(scale);
    if (Number.isSafeInteger(sum)) return new Decimal(sum, scale);
    return Decimal.of(this.bigAt(scale) + other.bigAt(scale), scale);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  negated(): Decimal {
    return this.isZero() ? this : new Decimal(-this.coefficient, this.scale);
  }

  times(other: Decimal): Decimal {
    const scale = this.scale + other.scale;
    if (typeof this.coefficient === 'number' && typeof other.coefficient === 'number') {
      const product = this.coefficient * other.coefficient;
      if (Number.isSafeInteger(product)) return new Decimal(product, scale);
    }
    return Decimal.of(BigInt(this.coefficient) * BigInt(other.coefficient), scale);
  }

  /** Exact where the quotient ends, else rounded to {@link QUOTIENT_DIGITS}. The divisor must not be zero. */
  dividedBy(divisor: Decimal): Decimal {
    const [top, bottom] = [BigInt(this.coefficient), BigInt(divisor.coefficient)];
    const scale = this.scale - divisor.scale;
    // A quotient that ends needs no more places than the divisor has factors of 2 or of 5.
    const places = Math.max(multiplicity(bottom, 2n), multiplicity(bottom, 5n));
    const widened = top * power(places);
    if (widened % bottom === 0n) return Decimal.of(widened / bottom, scale + places);

    const shift = Math.max(0, QUOTIENT_DIGITS + 1 + digitsOf(bottom) - digitsOf(top));
    const quotient = (top * power(shift)) / bottom;
    const excess = digitsOf(quotient) - QUOTIENT_DIGITS;
    return Decimal.of(dropDigits(quotient, excess), scale + shift - excess);
  }

  /** Halves go away from zero, as in commerce. Negative places round to tens, hundreds and so on. */
  rounded(places: number): Decimal {
    if (places >= this.scale) return this;
    return Decimal.of(dropDigits(BigInt(this.coefficient), this.scale - places), places);
  }

  /** Negative, zero or positive, as this is less than, equal to or greater than the other. */
  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const difference = this.smallAt(scale) - other.smallAt(scale);
    return Math.sign(Number.isNaN(difference) ? Number(this.bigAt(scale) - other.bigAt(scale)) : difference);
  }

  isZero(): boolean {
    return this.coefficient === 0;
  }

  /** Undefined unless this is a whole number that JavaScript holds exactly. */
  toInteger(): number | undefined {
    if (this.scale === 0) return typeof this.coefficient === 'number' ? this.coefficient : undefined;
    const whole = this.rounded(0);
    return whole.compare(this) === 0 ? whole.toInteger() : undefined;
  }

  /** Plain digits, with no exponent and no trailing zeros. */
  toString(): string {
    const { coefficient, scale, printed } = this;
    if (printed !== undefined) return printed;
    if (scale === 0) return `${coefficient}`;
    const digits = `${coefficient < 0 ? -coefficient : coefficient}`.padStart(scale + 1, '0');
    const point = digits.length - scale;
    let end = digits.length;
    while (end > point && digits.charCodeAt(end - 1) === ZERO) end--;
    const whole = coefficient < 0 ? `-${digits.slice(0, point)}` : digits.slice(0, point);
    return end === point ? whole : `${whole}.${digits.slice(point, end)}`;
  }

  /** The coefficient at a scale no smaller than its own, or NaN if that is no safe integer. */
  private smallAt(scale: number): number {
    if (typeof this.coefficient !== 'number') return NaN;
    if (scale === this.scale) return this.coefficient;
    const widened = this.coefficient * (POWERS[scale - this.scale] ?? NaN);
    return Number.isSafeInteger(widened) ? widened : NaN;
  }

  private bigAt(scale: number): bigint {
    return BigInt(this.coefficient) * power(scale - this.scale);
  }
}

function power(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

function absolute(integer: bigint): bigint {
  return integer < 0n ? -integer : integer;
}

function digitsOf(integer: bigint): number {
  return absolute(integer).toString().length;
}

function multiplicity(integer: bigint, factor: bigint): number {
  let count = 0;
  for (let rest = integer; rest !== 0n && rest % factor === 0n; rest /= factor) count++;
  return count;
}

function dropDigits(integer: bigint, count: number): bigint {
  const unit = power(count);
  return (integer + (integer < 0n ? -unit : unit) / 2n) / unit;
}
