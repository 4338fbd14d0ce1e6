import { gcd, magnitude, Rational } from './rational.js';

/** Arithmetic modulo a prime below 2^26, so that a product is exact in a double. */
export class PrimeField {
  private readonly big: bigint;

  constructor(readonly p: number) {
    this.big = BigInt(p);
  }

  /** Of a whole number below 2^53 in size. */
  reduce(value: number): number {
    const rest = value - Math.floor(value / this.p) * this.p;
    return rest < 0 ? rest + this.p : rest;
  }

  of(value: bigint): number {
    return this.reduce(Number(value % this.big));
  }

  /** NaN for zero. */
  inverse(value: number): number {
    let [a, b, x, y] = [this.reduce(value), this.p, 1, 0];
    while (b > 0) {
      const quotient = Math.floor(a / b);
      [a, b, x, y] = [b, a - quotient * b, y, x - quotient * y];
    }
    return a === 1 ? this.reduce(x) : Number.NaN;
  }

  quotient(numerator: bigint, denominator: bigint): number {
    return this.reduce(this.of(numerator) * this.inverse(this.of(denominator)));
  }

  /** Subtracts a multiple of one vector from another, from an index on. */
  subtract(target: Float64Array, factor: number, source: Float64Array, from: number, to: number): void {
    const { p } = this;
    const [negative, reciprocal] = [p - factor, 1 / p];
    for (let k = from; k < to; k++) {
      const sum = target[k] + negative * source[k];
      const rest = sum - Math.floor(sum * reciprocal) * p;
      target[k] = rest < 0 ? rest + p : rest >= p ? rest - p : rest;
    }
  }
}

/** The primes below 2^26, descending. */
export function* primeFields(): Generator<PrimeField, never> {
  for (let candidate = 2 ** 26 - 1; ; candidate -= 2) {
    let divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
    if (divisor * divisor > candidate) yield new PrimeField(candidate);
  }
}

/** Takes vectors one by one, and tells when one is a combination of those before it. */
export class Span {
  private readonly basis: { vector: Float64Array; pivot: number; index: number; steps: Float64Array; scale: number }[] =
    [];
  private count = 0;

  constructor(private readonly field: PrimeField) {}

  /** For a dependent vector: the factors, ending in its own 1, with which all vectors so far sum to zero. */
  add(given: Float64Array): Float64Array | undefined {
    const { field, basis } = this;
    const [vector, steps, index] = [given.slice(), new Float64Array(basis.length), this.count++];
    for (let j = 0; j < basis.length; j++) {
      const { vector: other, pivot } = basis[j];
      steps[j] = vector[pivot];
      if (steps[j] !== 0) field.subtract(vector, steps[j], other, pivot, vector.length);
    }
    const pivot = vector.findIndex((value) => value !== 0);
    if (pivot >= 0) {
      const scale = field.inverse(vector[pivot]);
      basis.push({ vector: vector.map((value) => field.reduce(value * scale)), pivot, index, steps, scale });
      return undefined;
    }
    const factors = new Float64Array(this.count);
    factors[index] = 1;
    for (let j = basis.length - 1; j >= 0; j--) {
      const factor = field.reduce(steps[j] * basis[j].scale);
      factors[basis[j].index] = field.reduce(-factor);
      if (factor !== 0) field.subtract(steps, factor, basis[j].steps, 0, j);
    }
    return factors;
  }
}

/** The fraction with this residue whose two parts are well below the root of the modulus, if there is one (Wang 1981). */
function smallFraction(residue: bigint, modulus: bigint): Rational | undefined {
  let [a, b, x, y] = [modulus, residue, 0n, 1n];
  while (b * b * 2n > modulus) {
    const quotient = a / b;
    [a, b, x, y] = [b, a - quotient * b, y, x - quotient * y];
  }
  return magnitude(b * y) << 20n < modulus && gcd(b, y) === 1n ? Rational.of(b, y) : undefined;
}

/**
 * A vector of fractions from its images modulo primes, by Chinese remainders. `image` returns undefined for a prime that
 * cannot be used. The result is a candidate, which `accept` must check exactly.
 */
export function liftFractions(
  image: (field: PrimeField) => Float64Array | undefined,
  accept: (candidate: Rational[]) => boolean,
): Rational[] | undefined {
  let [residues, modulus, failures] = [[] as bigint[], 1n, 0];
  for (const field of primeFields()) {
    const values = image(field);
    if (values !== undefined) {
      const [inverse, before] = [field.inverse(field.of(modulus)), modulus];
      residues = Array.from(values, (value, k) => {
        const known = residues[k] ?? 0n;
        return known + before * BigInt(field.reduce((value - field.of(known)) * inverse));
      });
      modulus *= BigInt(field.p);
      const candidate: Rational[] = [];
      const complete = residues.every((residue) => {
        const fraction = smallFraction(residue, modulus);
        return fraction !== undefined && candidate.push(fraction) > 0;
      });
      if (!complete) continue;
      if (accept(candidate)) return candidate;
    }
    if (++failures > 6) break;
  }
  return undefined;
}
