import { gcd, magnitude, roughBits } from '../../numerics/rational.js';

/** The integers, or polynomials over such a ring. Values are never changed in place. */
export interface Ring<T> {
  readonly zero: T;
  readonly one: T;
  isZero(a: T): boolean;
  add(a: T, b: T): T;
  multiply(a: T, b: T): T;
  /** Undefined unless the division is exact. */
  divide(a: T, b: T): T | undefined;
  gcd(a: T, b: T): T;
  /** With a function applied to each integer in it. */
  map(a: T, change: (value: bigint) => bigint): T;
  integers(a: T): bigint[];
}

const INTEGERS: Ring<bigint> = {
  zero: 0n,
  one: 1n,
  isZero: (a) => a === 0n,
  add: (a, b) => a + b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (a % b === 0n ? a / b : undefined),
  gcd,
  map: (a, change) => change(a),
  integers: (a) => [a],
};

/** A polynomial is its coefficients from the constant up, without zeros at the end. */
export class PolynomialRing<T> implements Ring<readonly T[]> {
  readonly zero: readonly T[] = [];
  readonly one: readonly T[];

  constructor(readonly base: Ring<T>) {
    this.one = [base.one];
  }

  trimmed(a: T[]): readonly T[] {
    while (a.length > 0 && this.base.isZero(a[a.length - 1])) a.pop();
    return a;
  }

  isZero(a: readonly T[]): boolean {
    return a.length === 0;
  }

  /** The lowest power. */
  valuation(a: readonly T[]): number {
    return a.length === 0 ? Infinity : a.findIndex((c) => !this.base.isZero(c));
  }

  add(a: readonly T[], b: readonly T[]): readonly T[] {
    return a.length < b.length
      ? this.add(b, a)
      : this.trimmed(a.map((c, k) => (k < b.length ? this.base.add(c, b[k]) : c)));
  }

  multiply(a: readonly T[], b: readonly T[]): readonly T[] {
    const { base } = this;
    if (a.length === 0 || b.length === 0) return [];
    const product = new Array<T>(a.length + b.length - 1).fill(base.zero);
    for (let i = 0; i < a.length; i++) {
      if (base.isZero(a[i])) continue;
      for (let j = 0; j < b.length; j++) product[i + j] = base.add(product[i + j], base.multiply(a[i], b[j]));
    }
    return product;
  }

  divide(a: readonly T[], b: readonly T[]): readonly T[] | undefined {
    const { base } = this;
    const [rest, quotient] = [[...a], new Array<T>(Math.max(0, a.length - b.length + 1))];
    for (let k = quotient.length - 1; k >= 0; k--) {
      const factor = base.divide(rest[k + b.length - 1], b[b.length - 1]);
      if (factor === undefined) return undefined;
      quotient[k] = factor;
      const negative = base.map(factor, (value) => -value);
      for (let j = 0; j < b.length; j++) rest[k + j] = base.add(rest[k + j], base.multiply(negative, b[j]));
    }
    return rest.every((c) => base.isZero(c)) ? quotient : undefined;
  }

  map(a: readonly T[], change: (value: bigint) => bigint): readonly T[] {
    return this.trimmed(a.map((c) => this.base.map(c, change)));
  }

  integers(a: readonly T[]): bigint[] {
    return a.flatMap((c) => this.base.integers(c));
  }

  at(a: readonly T[], point: bigint): T {
    const { base } = this;
    return a.reduceRight(
      (sum, c) =>
        base.add(
          base.map(sum, (value) => value * point),
          c,
        ),
      base.zero,
    );
  }

  derivative(a: readonly T[]): readonly T[] {
    return a.slice(1).map((c, k) => this.base.map(c, (value) => value * BigInt(k + 1)));
  }

  /** a(x + by). */
  shifted(a: readonly T[], by: number): readonly T[] {
    const line = [this.base.map(this.base.one, () => BigInt(by)), this.base.one];
    return a.reduceRight((sum, c) => this.add(this.multiply(sum, line), this.trimmed([c])), this.zero);
  }

  /**
   * The gcd of the values at one large integer, read as a number in that base, and checked by division.
   * Char, Geddes and Gonnet, J. Symb. Comp. 7 (1989) 31.
   */
  gcd(first: readonly T[], second: readonly T[]): readonly T[] {
    const { base } = this;
    if (first.length === 0 || second.length === 0) return first.length === 0 ? second : first;
    if (first.length === 1 || second.length === 1) return [[...first, ...second].reduce((a, b) => base.gcd(a, b))];
    const content = (a: readonly T[]): bigint => this.integers(a).reduce(gcd, 0n);
    const primitive = (a: readonly T[], by = content(a)): readonly T[] => this.map(a, (value) => value / by);
    const [a, b, common] = [primitive(first), primitive(second), gcd(content(first), content(second))];
    const bits = Math.min(
      ...[a, b].map((c) => this.integers(c).reduce((most, value) => Math.max(most, roughBits(value)), 0)),
    );
    for (let point = (64n << BigInt(bits)) + 1021n; ; point = point * 73_794n + 27_011n) {
      const digits: T[] = [];
      const half = point / 2n;
      const digit = (value: bigint): bigint => ((((value + half) % point) + point) % point) - half;
      for (let rest = base.gcd(this.at(a, point), this.at(b, point)); !base.isZero(rest); ) {
        digits.push(base.map(rest, digit));
        rest = base.map(rest, (value) => (value - digit(value)) / point);
      }
      const candidate = primitive(digits);
      if (this.divide(a, candidate) && this.divide(b, candidate)) return this.map(candidate, (value) => value * common);
    }
  }
}

export type Polynomial = readonly bigint[];
/** [power of x][power of ε]. */
export type Bivariate = readonly Polynomial[];

export const ONE_VARIABLE = new PolynomialRing(INTEGERS);
export const TWO_VARIABLES = new PolynomialRing<Polynomial>(ONE_VARIABLE);

const FARTHEST_ROOT = 100_000;

/** The integers m, ascending, for which m/denominator is a root. */
export function rootsOf(polynomial: Polynomial, denominator = 1): number[] {
  const scaled = polynomial.map((c, k) => c * BigInt(denominator) ** BigInt(polynomial.length - 1 - k));
  const lowest = ONE_VARIABLE.valuation(scaled);
  const roots = lowest > 0 ? [0] : [];
  // Fujiwara's bound.
  const bits = scaled.map((c) => (c === 0n ? -Infinity : magnitude(c).toString(2).length));
  const reach =
    2 *
    Math.max(
      0,
      ...bits.slice(0, -1).map((size, k) => 2 ** ((size + 1 - bits[bits.length - 1]) / (bits.length - 1 - k))),
    );
  for (let m = 1; m <= Math.min(reach, FARTHEST_ROOT) && lowest < Infinity; m++) {
    if (scaled[lowest] % BigInt(m) === 0n)
      roots.push(...[m, -m].filter((root) => ONE_VARIABLE.at(scaled, BigInt(root)) === 0n));
  }
  return roots.sort((a, b) => a - b);
}

/** Signed terms as one sum. */
export const sumText = (terms: readonly string[]): string => terms.join(' + ').replaceAll('+ -', '- ') || '0';

/** As in `2*n^2 - n*eps + 1`. */
export function polynomialText(polynomial: Bivariate, outer: string): string {
  const power = (name: string, k: number): string[] => (k === 0 ? [] : [k === 1 ? name : `${name}^${k}`]);
  const terms = polynomial.flatMap((inner, i) =>
    inner.flatMap((c, j) =>
      c === 0n ? [] : [[String(c), ...power(outer, i), ...power('eps', j)].join('*').replace(/^(-?)1\*/, '$1')],
    ),
  );
  return sumText(terms.reverse());
}

export const withoutEpsilon = (polynomial: Polynomial): Bivariate => polynomial.map((c) => (c === 0n ? [] : [c]));
