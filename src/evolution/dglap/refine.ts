import { MEASURED_UP_TO } from '../../pdf/error-measure.js';
import { createXGrid, type XGrid } from './x-grid.js';

/** A subgrid that would pass this degree is cut in two. */
const MOST_CHOSEN_DEGREE = 23;
/** Finer grids take seconds to set up, and an input that needs them is not smooth. */
export const MOST_CHOSEN_NODES = 250;
const SMALL_X = 0.02;

/** An odd degree has an even count of nodes, which the look-up takes in pairs. */
const odd = (degree: number): number => Math.min(MOST_CHOSEN_DEGREE, Math.max(7, 2 * Math.ceil((degree - 1) / 2) + 1));

/** The grid that gives usual densities to a tolerance. Its degrees are fitted to the Les Houches benchmark. */
export function gridFor(xMin: number, tolerance: number): XGrid {
  // Below four digits the error falls too unevenly to be estimated.
  const digits = Math.max(4, -Math.log10(tolerance));
  // Each entry is an upper edge, with the degree that a digit costs below it.
  const large =
    digits < 6.2
      ? [
          [0.35, 2.15],
          [0.815, 2.15],
          [1, 2.15],
        ]
      : [
          [0.35, 2.2],
          [0.78, 1.75],
          [0.93, 1.3],
          [1, 1.45],
        ];
  const length = Math.log(SMALL_X / xMin);
  const count = length < 0.5 ? 0 : Math.ceil(length / 8);
  const small = Array.from({ length: count }, (_, k) => {
    const edge = Number((SMALL_X * Math.exp((-length * (count - 1 - k)) / count)).toPrecision(1));
    return [edge, 0.88 + (0.205 * length) / count];
  });
  const pieces = [...small, ...large.filter(([edge]) => edge === 1 || edge > 1.05 * xMin)];
  return createXGrid({
    edges: [xMin, ...pieces.map(([edge]) => edge)],
    degrees: pieces.map(([, cost]) => odd(cost * digits)),
  });
}

/** Halfway in ln(x/(1-x)), since densities are not analytic at 0 and at 1. */
function cut(low: number, high: number): number {
  if (high === 1) return 1 - (1 - low) / (low < MEASURED_UP_TO ? 3 : 5);
  return 1 / (1 + Math.sqrt(((1 - low) * (1 - high)) / (low * high)));
}

/** A grid that is finer on each subgrid whose error is above the target, unless that would be too large. */
export function refined({ edges, degrees }: XGrid, errors: Float64Array, target: number): XGrid | undefined {
  const pieces = degrees.flatMap((degree, s): [number, number][] => {
    if (errors[s] <= target) return [[edges[s + 1], degree]];
    const isLast = s === degrees.length - 1;
    // Next to x = 1 the error falls only as a power of the degree.
    const wanted = degree + 2 * Math.ceil((isLast ? 3 : 1.2) * Math.log10(errors[s] / target));
    if (wanted <= (isLast ? 17 : MOST_CHOSEN_DEGREE)) return [[edges[s + 1], wanted]];
    const half = odd(0.7 * Math.min(wanted, MOST_CHOSEN_DEGREE));
    return [
      [cut(edges[s], edges[s + 1]), half],
      [edges[s + 1], isLast ? 11 : half],
    ];
  });
  const tooNarrow = pieces.some(([edge], s) => s > 0 && edge < pieces[s - 1][0] * (1 + 1e-7));
  if (tooNarrow || pieces.reduce((sum, [, degree]) => sum + degree, 0) > MOST_CHOSEN_NODES) return undefined;
  return createXGrid({
    edges: [edges[0], ...pieces.map(([edge]) => edge)],
    degrees: pieces.map(([, degree]) => degree),
  });
}
