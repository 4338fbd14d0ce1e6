import { InputError } from '../errors.js';

/** Terms this far below the first, in the exponent, are lost to rounding. */
const DEPTH = 40;
const UNDERFLOW = 745;
const PI2 = Math.PI ** 2;

/** Writes the sums of 1, n² and n⁴ times exp(-c n²) over all whole n other than 0. */
export function thetaSums(c: number, out: Float64Array): Float64Array {
  const isDual = c < Math.PI;
  const exponent = isDual ? PI2 / c : c;
  const q = Math.exp(-exponent);
  let plain = 0;
  let second = 0;
  let fourth = 0;
  for (let n = 1, term = 2 * q, ratio = q; n === 1 || exponent * (n * n - 1) < DEPTH + 5; n++) {
    plain += term;
    second += n * n * term;
    fourth += n * n * n * n * term;
    ratio *= q * q;
    term *= ratio;
  }
  if (isDual) {
    // Poisson's summation formula, and its first two derivatives in c.
    const root = Math.sqrt(Math.PI / c);
    out[0] = root * (1 + plain) - 1;
    out[1] = (root / c) * ((1 + plain) / 2 - exponent * second);
    out[2] = (root / c / c) * (0.75 * (1 + plain) - 3 * exponent * second + exponent * exponent * fourth);
  } else {
    out[0] = plain;
    out[1] = second;
    out[2] = fourth;
  }
  return out;
}

/**
 * Sums of exp(-c₀ v₀² - c₁ v₁² - c₂ v₂²) over whole v with v₀ + v₁ + v₂ = 0, not all 0: the two-dimensional theta
 * function. They stand in the fields after `at`, so that a loop allocates nothing.
 */
export class PlaneTheta {
  minusOne = 0;
  /** With the weight v². */
  readonly moments = new Float64Array(3);
  /** The part of `minusOne` in which this v is 0, and the same with the square of another v as the weight. */
  readonly lines = new Float64Array(3);
  readonly lineMoments = new Float64Array(3);
  private readonly c = new Float64Array(3);
  private readonly line = new Float64Array(3);

  at(c0: number, c1: number, c2: number): this {
    const { c, moments } = this;
    const determinant = c0 * c1 + c1 * c2 + c2 * c0;
    // The lattice is its own dual. With one large c, the dual form would lose the small moment that goes with it.
    const isDual = determinant < PI2 && Math.max(c0, c1, c2) < 4;
    const scale = isDual ? PI2 / determinant : 1;
    this.sumLines(scale * c0, scale * c1, scale * c2);
    this.sumSectors();
    if (!isDual) return this;
    const root = Math.PI / Math.sqrt(determinant);
    const common = (1 + this.minusOne) / 2 - (c[0] * moments[0] + c[1] * moments[1] + c[2] * moments[2]);
    this.minusOne = root * (1 + this.minusOne) - 1;
    this.sumLines(c0, c1, c2);
    for (let i = 0; i < 3; i++) {
      moments[i] = root * (scale * moments[i] + (common * (c[(i + 1) % 3] + c[(i + 2) % 3])) / determinant);
    }
    return this;
  }

  private sumLines(c0: number, c1: number, c2: number): void {
    const { c, line } = this;
    c[0] = c0;
    c[1] = c1;
    c[2] = c2;
    for (let i = 0; i < 3; i++) {
      thetaSums(c[(i + 1) % 3] + c[(i + 2) % 3], line);
      this.lines[i] = line[0];
      this.lineMoments[i] = line[1];
    }
  }

  /** The lines, and between them six sectors, in each of which two v are p and q and the third is -(p + q). */
  private sumSectors(): void {
    const { c, lines, lineMoments, moments } = this;
    const cut = Math.min(UNDERFLOW, Math.max(c[0], c[1], c[2]) + Math.min(c[0], c[1], c[2]) + DEPTH);
    let sum = lines[0] + lines[1] + lines[2];
    for (let i = 0; i < 3; i++) moments[i] = lineMoments[(i + 1) % 3] + lineMoments[(i + 2) % 3];
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      for (let p = 1, q = 1; ; ) {
        const exponent = c[i] * (p + q) * (p + q) + c[j] * p * p + c[k] * q * q;
        if (exponent < cut) {
          const term = 2 * Math.exp(-exponent);
          sum += term;
          moments[i] += (p + q) * (p + q) * term;
          moments[j] += p * p * term;
          moments[k] += q * q * term;
          q++;
        } else if (q === 1) break;
        else {
          p++;
          q = 1;
        }
      }
    }
    this.minusOne = sum;
  }
}

function ofNome(q: number): Float64Array {
  if (!(q >= 0 && q < 1)) throw new InputError('OUT_OF_RANGE', `A theta function needs 0 <= q < 1, not ${q}.`);
  return thetaSums(-Math.log(q), new Float64Array(3));
}

/** Jacobi's θ₃, the sum of q^(n²) over all whole n. */
export const theta30 = (q: number): number => 1 + ofNome(q)[0];
export const theta30MinusOne = (q: number): number => ofNome(q)[0];
/** With the weight n². */
export const theta32 = (q: number): number => ofNome(q)[1];
/** With the weight n⁴. */
export const theta34 = (q: number): number => ofNome(q)[2];

function ofExponents(...c: [number, number, number]): PlaneTheta {
  if (c.every((value) => value >= 0 && value < Infinity) && c.filter((value) => value > 0).length >= 2) {
    return new PlaneTheta().at(...c);
  }
  const message = `The two-dimensional theta function needs two positive arguments and none below 0, not ${c.join(', ')}.`;
  throw new InputError('OUT_OF_RANGE', message);
}

/** The sum of exp(-α n² - β m² - γ (n - m)²) over all whole n and m. */
export const theta2d = (alpha: number, beta: number, gamma: number): number => 1 + theta2dMinusOne(alpha, beta, gamma);
export const theta2dMinusOne = (alpha: number, beta: number, gamma: number): number =>
  ofExponents(alpha, beta, gamma).minusOne;
/** With the weight n². */
export const theta2dMoment = (alpha: number, beta: number, gamma: number): number =>
  ofExponents(alpha, beta, gamma).moments[0];
