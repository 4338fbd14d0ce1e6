import { kernelMatrix } from '../dglap/convolution.js';
import { kernelsOf, type Sector } from '../dglap/sectors.js';
import type { Scheme } from './scheme.js';

/** A kernel between the lanes of a sector, which has one or two. */
interface Link {
  readonly order: number;
  readonly out: number;
  readonly in: number;
  readonly matrix: Float64Array;
}

/**
 * Solves F = base + h (slope of F) from the largest x down to the node `first`, and returns F and its slope.
 * Each node needs only those above it, and a system of at most 2 x 2. Botje, QCDNUM16, eqs. 36 to 40.
 */
function sweep(
  links: readonly Link[],
  factors: readonly number[],
  size: number,
  stride: number,
  first: number,
  base: Float64Array,
  h: number,
): [Float64Array, Float64Array] {
  const [values, slope, diagonal] = [base.length, base.length, 4].map((length) => new Float64Array(length));
  const isPair = base.length > stride;
  for (let i = size - 1; i >= first; i--) {
    diagonal[0] = diagonal[3] = 1;
    diagonal[1] = diagonal[2] = 0;
    for (const link of links) diagonal[2 * link.out + link.in] -= h * factors[link.order] * link.matrix[i * stride + i];
    const upper = base[i] + h * slope[i];
    const lower = isPair ? base[stride + i] + h * slope[stride + i] : 0;
    const determinant = diagonal[0] * diagonal[3] - diagonal[1] * diagonal[2];
    values[i] = (diagonal[3] * upper - diagonal[1] * lower) / determinant;
    if (isPair) values[stride + i] = (diagonal[0] * lower - diagonal[2] * upper) / determinant;
    for (const { order, out, in: into, matrix } of links) {
      const source = factors[order] * values[into * stride + i];
      for (let k = first, row = i * stride, to = out * stride; k <= i; k++) slope[to + k] += source * matrix[row + k];
    }
  }
  return [values, slope];
}

/** The lanes of one copy of a sector at each of the scales `to`, by the implicit trapezoid rule over the nodes on the way. */
export function stepSector(
  scheme: Scheme,
  nf: number,
  sector: Sector,
  start: Float64Array,
  from: number,
  to: readonly number[],
  origin: number,
): Float64Array[] {
  if (start.every((value) => value === 0)) return to.map(() => start);
  const {
    grid,
    theory,
    q2: { nodes },
  } = scheme;
  const links = theory
    .splitting(nf)
    .flatMap((functions, order) =>
      kernelsOf(sector, functions).map(
        ({ kernel, ...place }): Link => ({ ...place, order, matrix: kernelMatrix(grid, kernel) }),
      ),
    );
  const reached = new Map([[from, start]]);
  const solve = (q2: number, base: Float64Array, h: number): [Float64Array, Float64Array] =>
    sweep(links, scheme.factors(q2, nf), grid.size, grid.stride, scheme.firstNode(q2, origin), base, h);
  for (const side of [-1, 1]) {
    const end = side * Math.max(...to.map((q2) => side * q2));
    const path = [...new Set([...nodes, ...to])]
      .filter((q2) => side * (q2 - from) > 0 && side * (end - q2) >= 0)
      .sort((a, b) => side * (a - b));
    if (path.length === 0) continue;
    let [q2, [values, slope]] = [from, solve(from, start, 0)];
    for (const next of path) {
      const h = Math.log(next / q2) / 2;
      const before = slope;
      [values, slope] = solve(
        next,
        values.map((value, k) => value + h * before[k]),
        h,
      );
      reached.set(next, values);
      q2 = next;
    }
    scheme.counts.steps += path.length;
  }
  return to.map((q2) => reached.get(q2) as Float64Array);
}
