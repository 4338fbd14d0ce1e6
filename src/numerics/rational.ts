import { invalidArgument } from '../errors.js';

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** The number of binary digits of |value|, rounded up to a multiple of four. */
export const roughBits = (value: bigint): number => 4 * magnitude(value).toString(16).length;

const WORD = 2n ** 52n;

/** The greatest common divisor. Lehmer's method takes many of Euclid's steps at once, on the leading digits. */
export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  if (a < b) [a, b] = [b, a];
  if (b !== 0n) [a, b] = [b, a % b];
  for (let bits = b >= WORD ? roughBits(a) : 0; b >= WORD; ) {
    let x = Number(a >> BigInt(bits - 48));
    while (x < 2 ** 44) {
      bits -= 48 - Math.ceil(Math.log2(x + 2));
      x = Number(a >> BigInt(bits - 48));
    }
    let y = Number(b >> BigInt(bits - 48));
    let [p, q, r, s] = [1, 0, 0, 1];
    while (y + r !== 0 && y + s !== 0) {
      const quotient = Math.floor((x + p) / (y + r));
      if (quotient !== Math.floor((x + q) / (y + s))) break;
      [p, q, r, s, x, y] = [r, s, p - quotient * r, q - quotient * s, y, x - quotient * y];
    }
    [a, b] = q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
  }
  if (b === 0n) return a;
  let [x, y] = [Number(b), Number(a % b)];
  while (y !== 0) [x, y] = [y, x % y];
  return BigInt(x);
}

export const lcm = (a: bigint, b: bigint): bigint => (a / gcd(a, b)) * b;

/** A quotient as a double, also where its two parts are too large for one. */
export function quotientToNumber(numerator: bigint, denominator: bigint): number {
  const shift = 72 - roughBits(numerator) + roughBits(denominator);
  const scaled = shift > 0 ? (numerator << BigInt(shift)) / denominator : numerator / (denominator << BigInt(-shift));
  return numerator === 0n ? 0 : Number(scaled) * 2 ** -Math.trunc(shift / 2) * 2 ** (Math.trunc(shift / 2) - shift);
}

export type RationalLike = Rational | bigint | number | string;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eEdD]([+-]?\d{1,4}))?$/;

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  static of(numerator: bigint, denominator = 1n): Rational {
    if (denominator === 0n) throw invalidArgument('A fraction has the denominator zero.');
    const common = (denominator < 0n ? -1n : 1n) * gcd(numerator, denominator);
    return new Rational(numerator / common, denominator / common);
  }

  /** `-7/4`, `0.125` or `1e-3`; undefined for other text. */
  static parse(text: string): Rational | undefined {
    const parts = text.replaceAll('\u2212', '-').split('/');
    const [top, bottom] = [parts[0], parts[1] ?? '1'].map((part) => {
      const match = DECIMAL.exec(part.trim().replace(/^([+-])\s+/, '$1'));
      if (match === null) return undefined;
      const [digits, power] = [BigInt(match[1] + match[2] + match[3]), Number(match[4] ?? 0) - match[3].length];
      return power < 0 ? [digits, 10n ** BigInt(-power)] : [digits * 10n ** BigInt(power), 1n];
    });
    if (parts.length > 2 || top === undefined || bottom === undefined || bottom[0] === 0n) return undefined;
    return Rational.of(top[0] * bottom[1], top[1] * bottom[0]);
  }

  /** A double counts as the decimal that it prints as, so 0.1 is 1/10. */
  static from(value: RationalLike): Rational {
    if (value instanceof Rational) return value;
    if (typeof value === 'bigint') return new Rational(value, 1n);
    if (Number.isSafeInteger(value)) return new Rational(BigInt(value), 1n);
    const parsed = Rational.parse(String(value));
    if (parsed === undefined) throw invalidArgument(`"${String(value).slice(0, 40)}" is no fraction, such as -7/4.`);
    return parsed;
  }

  get isZero(): boolean {
    return this.numerator === 0n;
  }

  plus(term: RationalLike): Rational {
    const { numerator, denominator } = Rational.from(term);
    const common = gcd(this.denominator, denominator);
    const top = this.numerator * (denominator / common) + numerator * (this.denominator / common);
    const rest = gcd(top, common);
    return new Rational(top / rest, (this.denominator / common) * (denominator / rest));
  }

  minus(term: RationalLike): Rational {
    return this.plus(Rational.from(term).negated());
  }

  negated(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  times(factor: RationalLike): Rational {
    const { numerator, denominator } = Rational.from(factor);
    const [a, b] = [gcd(this.numerator, denominator), gcd(numerator, this.denominator)];
    return new Rational((this.numerator / a) * (numerator / b), (this.denominator / b) * (denominator / a));
  }

  over(divisor: RationalLike): Rational {
    return this.times(Rational.from(divisor).pow(-1));
  }

  /** A whole power. */
  pow(power: number): Rational {
    if (power >= 0) return new Rational(this.numerator ** BigInt(power), this.denominator ** BigInt(power));
    if (this.isZero) throw invalidArgument('A fraction is divided by zero.');
    const sign = this.numerator < 0n ? -1n : 1n;
    return new Rational(sign * this.denominator, sign * this.numerator).pow(-power);
  }

  equals(other: RationalLike): boolean {
    const { numerator, denominator } = Rational.from(other);
    return this.numerator === numerator && this.denominator === denominator;
  }

  toNumber(): number {
    return quotientToNumber(this.numerator, this.denominator);
  }

  toString(): string {
    return this.denominator === 1n ? String(this.numerator) : `${this.numerator}/${this.denominator}`;
  }

  toJSON(): string {
    return this.toString();
  }
}
