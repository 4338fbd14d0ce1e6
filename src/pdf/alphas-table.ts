import { lastAtOrBelow } from '../numerics/search.js';
import { createTaps, localTaps } from '../numerics/taps.js';

/**
 * αs from its values at ascending Q² knots, as in LHAPDF's type `ipol`: cubic in ln Q² between repeated knots,
 * frozen above the last knot, and a power of Q² below the first.
 */
export function tabulatedCoupling(q2Knots: readonly number[], values: readonly number[]): (q2: number) => number {
  const knots = Float64Array.from(q2Knots, Math.log);
  const last = knots.length - 1;
  const starts = q2Knots.flatMap((q2, i) => (i === 0 || q2 === q2Knots[i - 1] ? [i] : []));
  const thresholds = Float64Array.from(starts, (i) => q2Knots[i]);
  const second = q2Knots.findIndex((q2) => q2 > q2Knots[0]);
  const power = Math.log(values[second] / values[0]) / (knots[second] - knots[0]);
  const padded = Float64Array.from([...values, 0, 0]);
  const taps = createTaps();
  return (q2) => {
    if (q2 < q2Knots[0]) return values[0] * (q2 / q2Knots[0]) ** power;
    if (q2 >= q2Knots[last]) return values[last];
    const piece = lastAtOrBelow(thresholds, q2);
    localTaps(knots, starts[piece], piece + 1 < starts.length ? starts[piece + 1] - 1 : last, Math.log(q2), true, taps);
    const { first, weights } = taps;
    return (
      weights[0] * padded[first] +
      weights[1] * padded[first + 1] +
      weights[2] * padded[first + 2] +
      weights[3] * padded[first + 3]
    );
  };
}
