import type { Complex } from '../../numerics/complex.js';
import { ONE, type Real, scaled, Tape, ZERO } from './tape.js';

/** A complex number on a tape. */
export interface Value {
  readonly re: Real;
  readonly im: Real;
}

/** One value for a scalar, four for a vector (upper index) or a spinor, sixteen for a tensor. */
export type Components = readonly Value[];

export const real = (re: Real): Value => ({ re, im: ZERO });
export const NOTHING = real(ZERO);
export const UNIT = real(ONE);
export const METRIC = [1, -1, -1, -1];
export const isZero = ({ re, im }: Value): boolean => re.factor === 0 && im.factor === 0;
export const timesI = ({ re, im }: Value): Value => ({ re: scaled(im, -1), im: re });
export const stretched = ({ re, im }: Value, by: number): Value => ({ re: scaled(re, by), im: scaled(im, by) });

export function basisVector(size: number, index: number): Components {
  return Array.from({ length: size }, (_, k) => (k === index ? UNIT : NOTHING));
}

/** C ψ, with C = i γ² γ⁰ in the chiral representation, where ψ = (ψ_L, ψ_R). */
export const conjugated = (psi: Components): Components => [
  psi[1],
  stretched(psi[0], -1),
  stretched(psi[3], -1),
  psi[2],
];
export const gamma5 = (psi: Components): Components => [stretched(psi[0], -1), stretched(psi[1], -1), psi[2], psi[3]];

/** The sign of the permutation that sorts distinct numbers. */
export function parity(order: readonly number[]): number {
  return order.reduce((sign, a, k) => (order.slice(k + 1).filter((b) => b < a).length % 2 === 1 ? -sign : sign), 1);
}

/** Complex numbers, four-vectors and spinors on a tape. */
export class Algebra extends Tape {
  /** a + by b */
  add(a: Value, b: Value, by = 1): Value {
    return isZero(b) ? a : { re: this.plus(a.re, b.re, by), im: this.plus(a.im, b.im, by) };
  }

  multiply(a: Value, b: Value): Value {
    if (isZero(a) || isZero(b)) return NOTHING;
    return {
      re: this.plus(this.times(a.re, b.re), this.times(a.im, b.im), -1),
      im: this.plus(this.times(a.re, b.im), this.times(a.im, b.re)),
    };
  }

  byNumber(a: Value, { re, im }: Complex): Value {
    return this.add(stretched(a, re), timesI(a), im);
  }

  norm({ re, im }: Value): Real {
    return this.plus(this.times(re, re), this.times(im, im));
  }

  /** Σ a_k b_k, each term times `signs[k]` if given. */
  contract(a: Components, b: Components, signs?: readonly number[]): Value {
    let sum = NOTHING;
    for (let k = 0; k < a.length; k++) sum = this.add(sum, this.multiply(a[k], b[k]), signs?.[k]);
    return sum;
  }

  /** With ε_0123 = 1. */
  epsilon(vectors: readonly Components[], columns: readonly number[] = [0, 1, 2, 3]): Value {
    const [first, ...rest] = vectors;
    if (first === undefined) return UNIT;
    return columns.reduce((sum, column, k) => {
      if (isZero(first[column])) return sum;
      const minor = this.epsilon(rest, columns.toSpliced(k, 1));
      return this.add(sum, this.multiply(first[column], minor), k % 2 === 0 ? 1 : -1);
    }, NOTHING);
  }

  /** a̸ ψ */
  slash([t, x, y, z]: Components, psi: Components): Components {
    const [plus, minus] = [this.add(t, z), this.add(t, z, -1)];
    const [up, down] = [this.add(x, timesI(y)), this.add(x, timesI(y), -1)];
    const row = (a: Value, j: number, b: Value, k: number, sign: number): Value =>
      this.add(this.multiply(a, psi[j]), this.multiply(b, psi[k]), sign);
    return [row(minus, 2, down, 3, -1), row(plus, 3, up, 2, -1), row(plus, 0, down, 1, 1), row(minus, 1, up, 0, 1)];
  }
}
