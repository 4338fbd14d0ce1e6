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
  const squares = Float64Array.from(q2Knots);
  const second = q2Knots.findIndex((q2) => q2 > q2Knots[0]);
  const power = Math.log(values[second] / values[0]) / (knots[second] - knots[0]);
  const padded = Float64Array.from([...values, 0, 0]);
  const taps = createTaps();
  const ruleAt = (piece: number, at: number): number => {
    localTaps(knots, starts[piece], (starts[piece + 1] ?? last + 1) - 1, at, true, taps);
    return taps.weights.reduce((sum, weight, k) => sum + weight * padded[taps.first + k], 0);
  };
  // The cubic of each cell, as the forward differences of four of its values, which is faster than taps at each call.
  const cubics = new Float64Array(4 * last).fill(Number.NaN);
  const fit = (cell: number): void => {
    const piece = starts.findLastIndex((start) => start <= cell);
    const [a, b, c, d] = [0, 1, 2, 3].map((k) =>
      ruleAt(piece, knots[cell] + (k * (knots[cell + 1] - knots[cell])) / 3),
    );
    cubics.set([a, b - a, (c - b - (b - a)) / 2, (d - a - 3 * (c - b)) / 6], 4 * cell);
  };
  return (q2) => {
    if (q2 < squares[0]) return values[0] * (q2 / squares[0]) ** power;
    if (q2 >= squares[last]) return values[last];
    const cell = lastAtOrBelow(squares, q2);
    const at = 4 * cell;
    if (Number.isNaN(cubics[at])) fit(cell);
    const u = (3 * (Math.log(q2) - knots[cell])) / (knots[cell + 1] - knots[cell]);
    return cubics[at] + u * (cubics[at + 1] + (u - 1) * (cubics[at + 2] + (u - 2) * cubics[at + 3]));
  };
}
