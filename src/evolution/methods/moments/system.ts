/**
 * The LO non-singlet equations for ∫ dx x^(n-1) q from x0 to 1. Kotlorz and Kotlorz, after Forte, Magnea, Piccione and
 * Ridolfi. Their sums cancel by (2/(1-x0))^M, so all is in fixed point. A matrix is upper triangular, as [i][k - i].
 */
import { SettingError } from '../../../errors.js';
import { exp, fromFixed, log, ONE, over, times, toFixed } from '../../../numerics/fixed-point.js';
import { brief } from '../../../wording.js';

/** Steps times (M + 1)², which take about ten seconds. */
const MOST_WORK = 1e7;

/** γ(n) of the LO kernel in powers of αs/2π, over CF. Even its last digits take part in the cancellation. */
function fullMoment(n: number): bigint {
  let sum = (3n * ONE) / 2n + ONE / BigInt(n * (n + 1));
  for (let i = 1; i <= n; i++) sum -= (2n * ONE) / BigInt(i);
  return sum;
}

/** C_pn for p = 0 to M, eq. 2.12, with its infinite sum in closed form. */
export function couplings(x0: number, n: number, order: number): bigint[] {
  const x = toFixed(x0);
  const row = Array.from({ length: order + 1 }, (_, p) => (p === 0 ? fullMoment(n) : 0n));
  for (let k = 0, pole = ONE; k <= order; k++, pole = over(pole, ONE - x)) {
    // The terms (i + k - 1)!/(i! k!) x0^i. All from i = 1 on add up to ((1 - x0)^-k - 1)/k.
    let sum = 2n * (k === 0 ? -log(ONE - x) : (pole - ONE) / BigInt(k));
    for (let i = 1, term = x; i <= n + 1; term = (times(term, x) * BigInt(i + k)) / BigInt(i + 1), i++)
      sum -= i < n ? 2n * term : term;
    for (let p = 0, binomial = 1n; p <= k; binomial = (binomial * BigInt(k - p)) / BigInt(p + 1), p++)
      row[p] -= (p % 2 === 0 ? binomial : -binomial) * sum;
  }
  return row.map((value) => (4n * value) / 3n);
}

/** The closed system 2.13 of the moments N0 to N0 + M. Its time is ∫ d ln Q² αs/2π. */
export class MomentSystem {
  readonly matrix: readonly (readonly bigint[])[];
  /** Left eigenvectors, as [i][k - i]: 1, and then -A_ik of appendix B. */
  private vectors?: readonly (readonly bigint[])[];

  constructor(x0: number, lowest: number, order: number) {
    this.matrix = Array.from({ length: order + 1 }, (_, i) => couplings(x0, lowest + i, order - i));
  }

  private exponents(time: number): number[] {
    return this.matrix.map(([rate]) => fromFixed(rate) * time);
  }

  /** Eqs. 2.14 and 2.15. */
  closed(start: readonly bigint[], time: number): bigint[] {
    const { matrix } = this;
    if (Math.max(...this.exponents(time)) > 300)
      throw new SettingError(['couplings'], `= ${matrix.length - 1} have modes that overflow on this way. Give fewer`);
    this.vectors ??= matrix.map((row, i) => {
      const vector = [ONE];
      for (let p = 1; p < row.length; p++) {
        const sum = vector.reduce((total, value, j) => total + value * matrix[i + j][p - j], 0n);
        vector.push(sum / (row[0] - matrix[i + p][0]));
      }
      return vector;
    });
    const result = [...start];
    for (let i = start.length - 1; i >= 0; i--) {
      const vector = this.vectors[i];
      const mode = times(dot(vector, start, i), exp(times(matrix[i][0], toFixed(time))));
      result[i] = 0n;
      result[i] = mode - dot(vector, result, i);
    }
    return result;
  }

  /** By the classical method of the fourth order, to about 1e-9. Steps in doubles would lose what the sums cancel. */
  rungeKutta(start: readonly bigint[], time: number): bigint[] {
    const { matrix } = this;
    // The fast modes of a large M die out, and need only be stable.
    const fastest = Math.max(...this.exponents(time).map(Math.abs));
    const steps = 8 + Math.ceil(50 * Math.min(fastest, 4) ** 1.25 + fastest);
    if (steps * matrix.length ** 2 > MOST_WORK)
      throw new SettingError(
        ['solver'],
        `runge-kutta would need ${brief(steps, 1)} steps for this stiff system. Take closed, or fewer couplings`,
      );
    const step = toFixed(time) / BigInt(steps);
    const change = (y: readonly bigint[]): bigint[] => matrix.map((row, i) => times(step, dot(row, y, i)));
    let y = [...start];
    for (let k = 0; k < steps; k++) {
      const k1 = change(y);
      const k2 = change(y.map((value, i) => value + k1[i] / 2n));
      const k3 = change(y.map((value, i) => value + k2[i] / 2n));
      const k4 = change(y.map((value, i) => value + k3[i]));
      y = y.map((value, i) => value + (k1[i] + 2n * k2[i] + 2n * k3[i] + k4[i]) / 6n);
    }
    return y;
  }
}

function dot(row: readonly bigint[], y: readonly bigint[], first: number): bigint {
  return times(
    row.reduce((sum, value, p) => sum + value * y[first + p], 0n),
    1n,
  );
}
