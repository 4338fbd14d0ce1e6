import { lastAtOrBelow } from './search.js';

/** A local interpolation rule at one point: the value is Σ_k weights[k] y[first + k], for k below four. */
export interface Taps {
  first: number;
  readonly weights: Float64Array;
}

export function createTaps(): Taps {
  return { first: 0, weights: new Float64Array(4) };
}

/**
 * The taps at `at` on knots[low..high]: linear, or the cubic Hermite rule whose slope at a knot is the plain mean
 * of the adjacent secants (the one secant at an end). They stay inside the range if it has four knots;
 * on a shorter one they start at `low`, and those past its end are zero.
 */
export function localTaps(knots: Float64Array, low: number, high: number, at: number, cubic: boolean, out: Taps): void {
  const cell = lastAtOrBelow(knots, at, low, high - 1);
  const width = knots[cell + 1] - knots[cell];
  const t = (at - knots[cell]) / width;
  const { weights } = out;
  out.first = Math.max(low, Math.min(cell - 1, high - 3));
  const k = cell - out.first;
  weights[0] = weights[1] = weights[2] = weights[3] = 0;
  if (!cubic) {
    weights[k] = 1 - t;
    weights[k + 1] = t;
    return;
  }
  const s = 1 - t;
  let leftSlope = t * s * s;
  let rightSlope = -t * t * s;
  if (cell > low) {
    leftSlope *= 0.5;
    const outer = (leftSlope * width) / (knots[cell] - knots[cell - 1]);
    weights[k - 1] -= outer;
    weights[k] += outer;
  }
  if (cell + 1 < high) {
    rightSlope *= 0.5;
    const outer = (rightSlope * width) / (knots[cell + 2] - knots[cell + 1]);
    weights[k + 1] -= outer;
    weights[k + 2] += outer;
  }
  weights[k] += s * s * (1 + 2 * t) - leftSlope - rightSlope;
  weights[k + 1] += t * t * (1 + 2 * s) + leftSlope + rightSlope;
}
