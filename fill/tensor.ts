import { UnsupportedError } from '../src/errors.js';
import { ChebyshevTensor, nodesOf, type TensorAxis, tensorPoints } from '../src/numerics/chebyshev-tensor.js';
import { Random } from '../src/numerics/random.js';
import { axisOf, NEGLIGIBLE_SHARE, type TableRange, valueAt } from '../src/numerics/table-range.js';

/** A range without `points` gets as many nodes as the accuracy needs. */
type Range = TableRange & { readonly points?: number };

/** Solves at points that are given by their places on the axes, and gives the results in one array. */
export type Solver = (places: readonly (readonly number[])[]) => Promise<Float64Array>;

/** Each holds the nodes of the one before it, which the solver remembers. */
const PROBES = [9, 17, 33, 65];
const MOST_NODES = PROBES[PROBES.length - 1];

const [MOST_POINTS, MOST_ROUNDS] = [200_000, 3];
export const CHECKS = 24;

/** The ends at which the other parameters stand while one is probed: all low, all high, and the two alternations. */
const CORNERS: readonly ((axis: number) => boolean)[] = [
  () => false,
  () => true,
  (k) => k % 2 === 0,
  (k) => k % 2 === 1,
];

/**
 * For each parameter, the number of nodes beyond which the Chebyshev coefficients lie below `negligible`.
 * It is found along edges of the box, which costs a small part of the whole grid.
 */
async function nodeCounts(ranges: readonly Range[], solve: Solver, negligible: number): Promise<number[]> {
  const counts = ranges.map(({ points }) => points);
  for (const probe of PROBES) {
    const axes = ranges.map((range) => axisOf(range, probe));
    const open = ranges.flatMap((_, d) => (counts[d] === undefined ? [d] : []));
    const edges = (d: number): number[][] =>
      Array.from(nodesOf(axes[d])).flatMap((node) =>
        CORNERS.map((isHigh) =>
          axes.map(({ low, high }: TensorAxis, k) => (k === d ? node : isHigh(k < d ? k : k - 1) ? high : low)),
        ),
      );
    await solve(open.flatMap(edges));
    for (const d of open) {
      const [spectrum] = new ChebyshevTensor([axes[d]], await solve(edges(d))).spectra;
      const needed = Math.max(2, spectrum.findLastIndex((size) => size > negligible) + 1);
      if (needed <= probe - 2 || probe === MOST_NODES) counts[d] = needed;
    }
  }
  return counts as number[];
}

/** Seeded points, which lie densest near the faces of the box, where an interpolant is weakest. */
export function checkPoints(axes: readonly TensorAxis[]): number[][] {
  const random = new Random(1);
  return Array.from({ length: CHECKS }, () =>
    axes.map(({ low, high }) => low + (high - low) * Math.sin((Math.PI / 2) * random.uniform()) ** 2),
  );
}

export function largestMiss(got: ArrayLike<number>, wanted: Float64Array): number {
  return wanted.reduce((largest, value, k) => Math.max(largest, Math.abs(got[k] - value)), 0);
}

export interface Filled {
  readonly axes: readonly TensorAxis[];
  readonly values: Float64Array;
  readonly miss: number;
}

/** Fills the grid, checks it between the nodes, and gives more nodes to the axes that need them. */
export async function fillTensor(ranges: readonly Range[], solve: Solver, accuracy: number): Promise<Filled> {
  let counts = await nodeCounts(ranges, solve, accuracy / 10);
  for (let round = 1; ; round++) {
    const points = counts.reduce((product, count) => product * count, 1);
    if (points > MOST_POINTS) {
      const message = `The table would need ${counts.join(' x ')} nodes, and the most is ${MOST_POINTS}. Narrow the ranges, or ask for less accuracy.`;
      throw new UnsupportedError('TOO_LARGE', message);
    }
    const axes = ranges.map((range, d) => axisOf(range, counts[d]));
    const values = await solve(tensorPoints(axes.map(nodesOf)));
    const tensor = new ChebyshevTensor(axes, values, NEGLIGIBLE_SHARE * accuracy);
    const checks = checkPoints(axes);
    const miss = largestMiss(
      checks.flatMap((point) => [...tensor.evaluate(point)]),
      await solve(checks),
    );
    const tails = tensor.spectra.map((spectrum, d) =>
      (ranges[d].points ?? counts[d] >= MOST_NODES) ? 0 : spectrum[counts[d] - 1],
    );
    const worst = Math.max(...tails);
    if (miss < accuracy / 2 || round === MOST_ROUNDS || worst < miss / 30) return { axes, values, miss };
    counts = counts.map((count, d) => (tails[d] > worst / 10 ? Math.min(MOST_NODES, Math.ceil(1.3 * count)) : count));
  }
}

/** A solver that does each point once. `solveAll` gets the values of the parameters, and not their places. */
export function remembering(
  ranges: readonly Range[],
  solveAll: (points: number[][]) => Promise<Float64Array[]>,
): Solver {
  const known = new Map<string, Float64Array>();
  return async (places) => {
    const points = places.map((place) => place.map((x, d) => valueAt(ranges[d], x)));
    const keys = points.map((point) => point.map((value) => value.toPrecision(14)).join());
    const fresh = [...new Map(keys.flatMap((key, k) => (known.has(key) ? [] : [[key, points[k]] as const])))];
    const results = await solveAll(fresh.map(([, point]) => point));
    for (const [k, [key]] of fresh.entries()) known.set(key, results[k]);
    const rows = keys.map((key) => known.get(key) as Float64Array);
    const all = new Float64Array(rows.length * (rows[0]?.length ?? 0));
    for (const [k, row] of rows.entries()) all.set(row, k * row.length);
    return all;
  };
}
