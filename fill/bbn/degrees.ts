import type { NamedRange } from '../../src/bbn/parameters.js';
import { axisOf } from '../../src/bbn/table-axes.js';
import { ChebyshevTensor, nodesOf, type TensorAxis } from '../../src/numerics/chebyshev-tensor.js';

/** Solves at points that are given by their places on the axes, and gives the results in one array. */
export type Solver = (places: readonly (readonly number[])[], response?: boolean) => Promise<Float64Array>;

/** Each holds the nodes of the one before it, which the solver remembers. */
const PROBES = [9, 17, 33, 65];
export const MOST_NODES = PROBES[PROBES.length - 1];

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
export async function nodeCounts(ranges: readonly NamedRange[], solve: Solver, negligible: number): Promise<number[]> {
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
