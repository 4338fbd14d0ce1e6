import { Rational } from '../../numerics/rational.js';
import { type Bivariate, ONE_VARIABLE, TWO_VARIABLES as RING } from './rings.js';

const exactly = (a: Bivariate, b: Bivariate): Bivariate => RING.divide(a, b) as Bivariate;
const negative = (a: Bivariate): Bivariate => RING.map(a, (value) => -value);

/** A rational function of x and ε in lowest terms. */
export class Fraction {
  static readonly ONE = new Fraction(RING.one, RING.one);
  private expansion: Rational[] = [];

  private constructor(
    readonly top: Bivariate,
    readonly bottom: Bivariate,
  ) {}

  static of(top: Bivariate, bottom: Bivariate = RING.one): Fraction {
    const common = RING.gcd(top, bottom);
    return new Fraction(exactly(top, common), exactly(bottom, common));
  }

  static from({ numerator, denominator }: Rational): Fraction {
    return new Fraction(numerator === 0n ? [] : [[numerator]], [[denominator]]);
  }

  get isZero(): boolean {
    return this.top.length === 0;
  }

  /** Its value, if it holds neither variable. */
  get constant(): Rational | undefined {
    const parts = [this.top, this.bottom];
    if (parts.some((part) => part.length > 1 || part[0]?.length > 1)) return undefined;
    return Rational.of(this.top[0]?.[0] ?? 0n, this.bottom[0][0]);
  }

  plus(other: Fraction): Fraction {
    const common = RING.gcd(this.bottom, other.bottom);
    const [mine, theirs] = [exactly(this.bottom, common), exactly(other.bottom, common)];
    const { top, bottom } = Fraction.of(
      RING.add(RING.multiply(this.top, theirs), RING.multiply(other.top, mine)),
      common,
    );
    return new Fraction(top, RING.multiply(bottom, RING.multiply(mine, theirs)));
  }

  times(other: Fraction): Fraction {
    const [a, b] = [Fraction.of(this.top, other.bottom), Fraction.of(other.top, this.bottom)];
    return new Fraction(RING.multiply(a.top, b.top), RING.multiply(a.bottom, b.bottom));
  }

  negated(): Fraction {
    return new Fraction(negative(this.top), this.bottom);
  }

  inverse(): Fraction {
    return new Fraction(this.bottom, this.top);
  }

  derivative(): Fraction {
    const { top, bottom } = this;
    const numerator = RING.add(
      RING.multiply(RING.derivative(top), bottom),
      negative(RING.multiply(top, RING.derivative(bottom))),
    );
    return Fraction.of(numerator, RING.multiply(bottom, bottom));
  }

  /** With x + 1 for x. */
  shifted(): Fraction {
    return new Fraction(RING.shifted(this.top, 1), RING.shifted(this.bottom, 1));
  }

  /** The lowest power of ε, of a function of ε alone. */
  get valuation(): number {
    return this.isZero ? Infinity : ONE_VARIABLE.valuation(this.top[0]) - ONE_VARIABLE.valuation(this.bottom[0]);
  }

  /** A coefficient of the Laurent series of such a function. */
  coefficient(order: number): Rational {
    const wanted = order - this.valuation;
    if (wanted < 0) return Rational.ZERO;
    const [top, bottom] = [this.top[0], this.bottom[0]].map((part) => part.slice(ONE_VARIABLE.valuation(part)));
    for (let k = this.expansion.length; k <= wanted; k++) {
      let rest = Rational.from(top[k] ?? 0n);
      for (let j = 1; j <= k && j < bottom.length; j++) rest = rest.minus(this.expansion[k - j].times(bottom[j]));
      this.expansion.push(rest.over(bottom[0]));
    }
    return this.expansion[wanted];
  }
}

/** A linear combination of named things, without zero coefficients. */
export type Form = ReadonlyMap<string, Fraction>;

export const single = (key: string, coefficient = Fraction.ONE): Form =>
  new Map(coefficient.isZero ? [] : [[key, coefficient]]);

/** a + factor b. */
export function combined(a: Form, b: Form, factor = Fraction.ONE): Form {
  const sum = new Map(a);
  for (const [key, coefficient] of b) {
    const term = factor === Fraction.ONE ? coefficient : coefficient.times(factor);
    const total = sum.get(key)?.plus(term) ?? term;
    if (total.isZero) sum.delete(key);
    else sum.set(key, total);
  }
  return sum;
}

export const scaled = (form: Form, factor: Fraction): Form => combined(new Map(), form, factor);
export const MINUS_ONE = Fraction.ONE.negated();

/** The multiple of a form whose coefficients are polynomials without a common factor. */
export function cleared(form: Form): Map<string, Bivariate> {
  const parts = [...form.values()];
  const below = parts.reduce((all, { bottom }) => RING.multiply(exactly(all, RING.gcd(all, bottom)), bottom), RING.one);
  const common = parts.reduce((all, { top }) => RING.gcd(all, top), RING.zero);
  return new Map(
    [...form].map(([key, { top, bottom }]) => [key, RING.multiply(exactly(top, common), exactly(below, bottom))]),
  );
}

/** Forms that vanish, each solved for one of its keys: Gaussian elimination. */
export class Eliminator {
  readonly pivots = new Map<string, Form>();

  /** A form with no pivot left in it. */
  reduce(form: Form): Form {
    let rest = form;
    for (const [key, relation] of this.pivots) {
      const coefficient = rest.get(key);
      if (coefficient !== undefined) rest = combined(rest, relation, coefficient.negated());
    }
    return rest;
  }

  /** Takes a reduced form. */
  add(form: Form, pivot: string): void {
    this.pivots.set(pivot, scaled(form, (form.get(pivot) as Fraction).inverse()));
  }
}

/** A series is its name, with a prime for each derivative. A constant is `#` and its name, which is empty for 1. */
export const NUMBER = '#';
export const isConstantKey = (key: string): boolean => key.startsWith(NUMBER);
/** What a truncated series leaves out: `?`, a count, and where it was given. */
export const isRestKey = (key: string): boolean => key.startsWith('?');
export const nameOfKey = (key: string): string => key.replace(/'+$/, '');
