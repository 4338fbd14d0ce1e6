import { gcd, type Rational } from '../../numerics/rational.js';
import type { Polynomial } from './rings.js';

/** A fraction that need not be in lowest terms. */
export type Quotient = Pick<Rational, 'numerator' | 'denominator'>;

/** Moments over denominators of which each divides the next, so that no step needs the gcd of two large numbers. */
export class Stream {
  readonly numerators: bigint[] = [];
  readonly denominators: bigint[] = [];
  /** Each denominator over the one before. */
  readonly growth: bigint[] = [];

  get length(): number {
    return this.numerators.length;
  }

  get denominator(): bigint {
    return this.denominators[this.length - 1] ?? 1n;
  }

  push(numerator: bigint, growth: bigint): void {
    this.denominators.push(growth === 1n ? this.denominator : this.denominator * growth);
    this.numerators.push(numerator);
    this.growth.push(growth);
  }

  pushValue({ numerator, denominator }: Quotient): void {
    const common = gcd(this.denominator, denominator);
    this.push(numerator * (this.denominator / common), denominator / common);
  }

  at(n: number): Quotient {
    return { numerator: this.numerators[n], denominator: this.denominators[n] };
  }
}

export interface Input {
  readonly stream: Stream;
  /** Ascending in the offset. */
  readonly terms: readonly { readonly offset: number; readonly coefficient: Polynomial }[];
}

function horner(polynomial: Polynomial, n: bigint): bigint {
  let sum = polynomial[polynomial.length - 1];
  for (let k = polynomial.length - 2; k >= 0; k--) sum = sum * n + polynomial[k];
  return sum;
}

/** Runs lead(n) I(n) + Σ inputs = 0. It keeps one common denominator, and the cofactor of each input in it. */
export class Stepper {
  private readonly cofactors: bigint[];
  /** The moment of each input to whose denominator its cofactor belongs. */
  private readonly reached: number[];
  /** The common denominator over the target's last one. */
  private pending = 1n;

  constructor(
    private readonly target: Stream,
    private readonly lead: Polynomial,
    private readonly inputs: readonly Input[],
  ) {
    this.cofactors = inputs.map(() => target.denominator);
    this.reached = inputs.map(() => -1);
  }

  private grow(factor: bigint): void {
    if (factor === 1n) return;
    this.pending *= factor;
    for (let k = 0; k < this.cofactors.length; k++) this.cofactors[k] *= factor;
  }

  /** The inputs' part of equation n, times the common denominator. */
  rest(n: number): bigint {
    const { inputs, cofactors, reached } = this;
    const big = BigInt(n);
    for (let k = 0; k < inputs.length; k++) {
      const { stream, terms } = inputs[k];
      while (reached[k] < n + terms[terms.length - 1].offset) {
        const growth = stream.growth[++reached[k]];
        if (growth === 1n) continue;
        this.grow(growth / gcd(cofactors[k], growth));
        cofactors[k] /= growth;
      }
    }
    let total = 0n;
    for (let k = 0; k < inputs.length; k++) {
      const { stream, terms } = inputs[k];
      let [sum, factor, at] = [0n, 1n, reached[k]];
      for (let j = terms.length - 1; j >= 0 && n + terms[j].offset >= 0; j--) {
        for (; at > n + terms[j].offset; at--) factor *= stream.growth[at];
        sum += horner(terms[j].coefficient, big) * factor * stream.numerators[at];
      }
      if (sum !== 0n) total += cofactors[k] === 1n ? sum : sum * cofactors[k];
    }
    return total;
  }

  /** Appends the next moment: `given`, or else the one that the equation fixes. Returns false if a given one cannot meet it. */
  step(given?: Rational): boolean {
    const { target } = this;
    const rest = this.rest(target.length);
    if (given !== undefined && rest !== 0n) return false;
    const below = given?.denominator ?? -horner(this.lead, BigInt(target.length));
    const above = given === undefined ? rest : given.numerator * target.denominator * this.pending;
    const common = gcd(above, below) * (below < 0n ? -1n : 1n);
    this.grow(below / common);
    target.push(above / common, this.pending);
    this.pending = 1n;
    return true;
  }
}
