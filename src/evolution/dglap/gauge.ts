import { multiplyMatrices } from '../../numerics/product.js';
import { COMBINATION_MATRIX, COMBINATION_NAMES, MEASURED_UP_TO } from '../../pdf/error-measure.js';
import { basisMatrices, laneCount } from './basis.js';
import type { XGrid } from './x-grid.js';

export const COMBINATION_COUNT = COMBINATION_NAMES.length;
/** The Chebyshev coefficients from which the missing ones are extrapolated. */
export const TAIL = 4;
/** Near the end of a subgrid the error at the nodes is larger than that of interpolation. Measured. */
const AT_NODES = 0.25;

const combiners: (Float64Array | undefined)[] = [];

/** [combination][lane]. */
export function combinerOf(nf: number): Float64Array {
  combiners[nf] ??= multiplyMatrices(COMBINATION_MATRIX, basisMatrices(nf).partons, COMBINATION_COUNT, laneCount(nf));
  return combiners[nf];
}

/** The sum of the Chebyshev coefficients that an interpolant lacks, from its last ones: `step` apart, the last first. */
export function lacking(tail: Float64Array, at: number, step: number): number {
  const last = Math.abs(tail[at]);
  const before = Math.abs(tail[at + step]);
  const earlier = Math.abs(tail[at + 2 * step]) + Math.abs(tail[at + 3 * step]);
  const ratio = Math.min(0.8, Math.max(0.05, Math.sqrt((last + before) / (earlier + 1e-300))));
  return (ratio * Math.max(last, ratio * before)) / (1 - ratio);
}

/** What measures errors on an x grid. */
export interface Gauge {
  /** [node][subgrid][tail]: the weights of the last coefficients. */
  readonly tails: Float64Array;
  /** For the gap above each node: its middle, the size of an interpolation error there, and [node][gap] weights. */
  readonly middles: Float64Array;
  readonly envelope: Float64Array;
  readonly interpolation: Float64Array;
  /** The last node that is measured, and the weights of the end of the measured range, from the node `endFirst` on. */
  readonly top: number;
  readonly end: Float64Array;
  readonly endFirst: number;
}

const gauges = new WeakMap<XGrid, Gauge>();

function makeGauge(grid: XGrid): Gauge {
  const { subgrids, degrees, firsts, stride, size, x } = grid;
  const width = TAIL * subgrids.length;
  const [tails, envelope, interpolation] = [stride * width, size, stride * stride].map((n) => new Float64Array(n));
  for (const [s, subgrid] of subgrids.entries()) {
    for (let k = 0; k < TAIL; k++) {
      for (const [j, weight] of subgrid.coefficientWeights(degrees[s] - k).entries()) {
        tails[(firsts[s] + j) * width + s * TAIL + k] = weight;
      }
    }
    for (let j = 0; j < degrees[s]; j++) {
      envelope[firsts[s] + j] = Math.max(AT_NODES, Math.sin((Math.PI * (j + 0.5)) / degrees[s]));
    }
  }
  const middles = x.map((value, i) => Math.sqrt(value * (x[i + 1] ?? 1)));
  for (const [i, middle] of middles.entries()) {
    for (const [node, weight] of grid.weights(middle).entries()) interpolation[node * stride + i] = weight;
  }
  const top = x.findLastIndex((value) => value <= MEASURED_UP_TO);
  const subgrid = grid.subgridAt(MEASURED_UP_TO);
  const end = grid.weights(MEASURED_UP_TO).slice(firsts[subgrid], firsts[subgrid + 1] + 1);
  return { tails, middles, envelope, interpolation, top, end, endFirst: firsts[subgrid] };
}

export function gaugeOf(grid: XGrid): Gauge {
  const gauge = gauges.get(grid) ?? makeGauge(grid);
  gauges.set(grid, gauge);
  return gauge;
}

/** The value at the end of the measured range, of the vector over the nodes that starts at `row`. */
export function atEnd({ end, endFirst }: Gauge, values: Float64Array, row: number): number {
  let sum = 0;
  for (let j = 0, at = row + endFirst; j < end.length; j++) sum += end[j] * values[at + j];
  return sum;
}
