import { multiplyMatrices } from '../../numerics/product.js';
import { COMBINATION_MATRIX, COMBINATION_NAMES, errorScales, MEASURED_UP_TO } from '../../pdf/error-measure.js';
import { basisMatrices, laneCount } from './basis.js';
import type { DensityTable } from './density-table.js';
import type { Densities } from './operator.js';
import { CELL, CELL_NODES } from './scale-axis.js';
import type { XGrid } from './x-grid.js';

/** Errors in the measure of `errorScales`, by their source. */
export interface ErrorEstimate {
  readonly bySubgrid: Float64Array;
  readonly scale: number;
}

const COUNT = COMBINATION_NAMES.length;
const TAIL = 4;
/** The share of an error above MEASURED_UP_TO that convolutions carry down to it. Both factors are measured. */
const CARRIED_DOWN = 0.5;
/** An error at the nodes, which near a subgrid's end is larger than that of interpolation. */
const AT_NODES = 0.25;
const ROUNDING = 2e-11;

/** [combination][lane], by the number of flavours. */
const COMBINERS = Array.from({ length: 7 }, (): Float64Array | undefined => undefined);

function combinerOf(nf: number): Float64Array {
  COMBINERS[nf] ??= multiplyMatrices(COMBINATION_MATRIX, basisMatrices(nf).partons, COUNT, laneCount(nf));
  return COMBINERS[nf];
}

/** The sum of the Chebyshev coefficients that an interpolant lacks, from its last four, which stand last first. */
function lacking(tail: Float64Array, at: number): number {
  const [last, before] = [Math.abs(tail[at]), Math.abs(tail[at + 1])];
  const earlier = Math.abs(tail[at + 2]) + Math.abs(tail[at + 3]);
  const ratio = Math.min(0.8, Math.max(0.05, Math.sqrt((last + before) / (earlier + 1e-300))));
  return (ratio * Math.max(last, ratio * before)) / (1 - ratio);
}

interface Gauge {
  /** [node][subgrid][tail]: the weights of the last coefficients. */
  readonly tails: Float64Array;
  /** For the gap above each node: its middle, the size of an interpolation error there, and [node][gap] weights. */
  readonly middles: Float64Array;
  readonly envelope: Float64Array;
  readonly interpolation: Float64Array;
  /** The last node that is measured. */
  readonly top: number;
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
  const top = Math.max(
    0,
    x.findLastIndex((value) => value <= MEASURED_UP_TO * (1 + 1e-12)),
  );
  return { tails, middles, envelope, interpolation, top };
}

function gaugeOf(grid: XGrid): Gauge {
  const gauge = gauges.get(grid) ?? makeGauge(grid);
  gauges.set(grid, gauge);
  return gauge;
}

/** The x between the nodes, at which an input is compared with its interpolant. */
export const probesOf = (grid: XGrid): Float64Array => gaugeOf(grid).middles;

/**
 * Raises each subgrid's entry of `errors` to the error of these densities on it.
 * `probes` are their true values at `probesOf(grid)`, which show what falls between the nodes.
 */
export function raiseToError({ grid, nf, values }: Densities, errors: Float64Array, probes?: Float64Array): void {
  const { stride, size, firsts, x } = grid;
  const { tails, envelope, interpolation, top } = gaugeOf(grid);
  const combinations = multiplyMatrices(combinerOf(nf), values, COUNT, stride);
  const scales = errorScales(combinations, stride, size);
  const coefficients = multiplyMatrices(combinations, tails, COUNT, TAIL * errors.length);
  const truth = probes && multiplyMatrices(combinerOf(nf), probes, COUNT, stride);
  const between = probes && multiplyMatrices(combinations, interpolation, COUNT, stride);
  for (let c = 0, row = 0; c < COUNT; c++, row += stride) {
    for (let s = 0; s < errors.length; s++) {
      const tail = lacking(coefficients, (c * errors.length + s) * TAIL);
      let worst = errors[s];
      for (let i = firsts[s]; i < firsts[s + 1]; i++) {
        const miss = truth && between ? Math.abs(truth[row + i] - between[row + i]) : 0;
        const measured = x[i] < MEASURED_UP_TO;
        const scale = measured
          ? Math.min(scales[row + i], scales[row + Math.min(i + 1, size - 1)])
          : scales[row + top] / CARRIED_DOWN;
        const error = Math.max(miss, tail * envelope[i]);
        if (error > worst * scale) worst = scale > 0 ? error / scale : 1;
      }
      errors[s] = worst;
    }
  }
}

/** [value][stop of a cell]: the last coefficients, and then the two ends. */
const CELL_GAUGE = Float64Array.from([
  ...Array.from({ length: TAIL }, (_, k) => [...CELL.coefficientWeights(CELL_NODES - 1 - k)]).flat(),
  ...[0, CELL_NODES - 1].flatMap((end) => Array.from(CELL.nodes, (_, k) => Number(k === end))),
]);

/** Interpolation in the scale is hardest at the two ends of x. */
function scaleError(table: DensityTable): number {
  const { stride, size } = table.grid;
  const { top } = gaugeOf(table.grid);
  const nodes = [0, Math.min(1, size - 1), Math.max(0, top - 1), top];
  let worst = 0;
  for (const [index, { nf, cells }] of table.patches.entries()) {
    if (cells === 0) continue;
    const [lanes, width] = [laneCount(nf), cells * nodes.length];
    const values = table.stopValues(index, 0, cells * (CELL_NODES - 1) + 1);
    // [stop of a cell][lane][cell][node]
    const picked = new Float64Array(CELL_NODES * lanes * width);
    for (let row = 0, to = 0; row < CELL_NODES * lanes; row++) {
      for (let cell = 0; cell < cells; cell++) {
        for (const node of nodes) picked[to++] = values[(cell * (CELL_NODES - 1) * lanes + row) * stride + node];
      }
    }
    const gauged = multiplyMatrices(CELL_GAUGE, picked, TAIL + 2, lanes * width);
    const parts = Array.from({ length: TAIL + 2 }, (_, k) =>
      multiplyMatrices(combinerOf(nf), gauged.subarray(k * lanes * width, (k + 1) * lanes * width), COUNT, width),
    );
    const [low, high] = parts.slice(TAIL).map((end) => errorScales(end, width, width, 2));
    const tail = new Float64Array(TAIL);
    for (let k = 0; k < COUNT * width; k++) {
      for (let m = 0; m < TAIL; m++) tail[m] = parts[m][k];
      const scale = Math.min(low[k], high[k]) + 0.1 * Math.abs(low[k] - high[k]);
      if (scale > 0) worst = Math.max(worst, lacking(tail, 0) / scale);
    }
  }
  return worst;
}

/** From the Chebyshev coefficients at the ends of each patch, and from the errors of the input. */
export function estimateErrors(table: DensityTable, ofInput: Float64Array): ErrorEstimate {
  const bySubgrid = ofInput.slice();
  for (const [index, { nf, stops }] of table.patches.entries()) {
    for (const stop of new Set([index === 0 ? 0 : stops.length - 1, stops.length - 1])) {
      const isInput = stops[stop].q2 === table.theory.start.q2 && nf === table.theory.start.nf;
      if (!isInput) raiseToError({ grid: table.grid, nf, values: table.stopValues(index, stop) }, bySubgrid);
    }
  }
  return { bySubgrid, scale: scaleError(table) };
}

export function totalError({ bySubgrid, scale }: ErrorEstimate): number {
  return Math.max(ROUNDING, scale, ...bySubgrid);
}
