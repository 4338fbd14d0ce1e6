import { multiplyMatrices } from '../../numerics/product.js';
import { lastAtOrBelow } from '../../numerics/search.js';
import { type ErrorMeasure, errorScales, raiseToLargest } from '../../pdf/error-measure.js';
import { laneCount } from './basis.js';
import type { DensityTable } from './density-table.js';
import { atEnd, COMBINATION_COUNT as COUNT, combinerOf, gaugeOf, lacking, TAIL } from './gauge.js';
import type { Densities } from './operator.js';
import { CELL, CELL_NODES } from './scale-axis.js';

/** Errors in the measure of `errorScales`, by their source. */
export interface ErrorEstimate {
  readonly bySubgrid: Float64Array;
  readonly scale: number;
}

/** The share of an error above the measured range that convolutions carry down to it. Measured. */
const CARRIED_DOWN = 0.5;
const ROUNDING = 2e-11;

/**
 * Raises each subgrid's entry of `errors` to the error of these densities on it.
 * `probes` are their true values at the middles of the gauge, which show what falls between the nodes.
 */
export function raiseToError(
  { grid, nf, values }: Densities,
  measure: ErrorMeasure,
  errors: Float64Array,
  probes?: Float64Array,
): void {
  const { stride, firsts } = grid;
  const gauge = gaugeOf(grid);
  const { tails, envelope, interpolation, top } = gauge;
  const combinations = multiplyMatrices(combinerOf(nf), values, COUNT, stride);
  const coefficients = multiplyMatrices(combinations, tails, COUNT, TAIL * errors.length);
  let misses: Float64Array | undefined;
  if (probes !== undefined) {
    const lanes = laneCount(nf);
    const differences = multiplyMatrices(values, interpolation, lanes, stride);
    for (let k = 0; k < differences.length; k++) differences[k] -= probes[k];
    misses = multiplyMatrices(combinerOf(nf), differences, COUNT, stride);
  }
  // The end of the measured range takes the place of the first node beyond it.
  for (let row = 0; row < COUNT * stride; row += stride) combinations[row + top + 1] = atEnd(gauge, combinations, row);
  const scales = errorScales(combinations, stride, top + 2);
  if (measure === 'largest') raiseToLargest(scales, stride);
  for (let c = 0, row = 0; c < COUNT; c++, row += stride) {
    for (let s = 0; s < errors.length; s++) {
      const tail = lacking(coefficients, (c * errors.length + s) * TAIL, 1);
      let worst = errors[s];
      for (let i = firsts[s], end = firsts[s + 1]; i < end; i++) {
        const scale = i <= top ? Math.min(scales[row + i], scales[row + i + 1]) : scales[row + top + 1] / CARRIED_DOWN;
        const error =
          misses === undefined ? tail * envelope[i] : Math.max(Math.abs(misses[row + i]), tail * envelope[i]);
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
const PICKED = 6;

/** Interpolation in the scale is hardest at the ends of x, and for a heavy quark near 0.2. Two neighbours are picked at each. */
function scaleError(table: DensityTable, index: number, measure: ErrorMeasure): number {
  const { stride } = table.grid;
  const gauge = gaugeOf(table.grid);
  const { nf, cells, stops } = table.patches[index];
  const [lanes, width] = [laneCount(nf), cells * PICKED];
  const values = table.stopValues(index, 0, stops.length);
  const middle = lastAtOrBelow(table.grid.x, 0.2);
  // [lane][stop of a cell][cell][picked]
  const picked = new Float64Array(lanes * CELL_NODES * width);
  for (let lane = 0, to = 0; lane < lanes; lane++) {
    for (let stop = 0; stop < CELL_NODES; stop++) {
      for (let cell = 0; cell < cells; cell++, to += PICKED) {
        const row = ((cell * (CELL_NODES - 1) + stop) * lanes + lane) * stride;
        picked[to] = values[row];
        picked[to + 1] = values[row + 1];
        picked[to + 2] = values[row + middle];
        picked[to + 3] = values[row + Math.min(middle + 2, gauge.top)];
        picked[to + 4] = values[row + Math.max(0, gauge.top - 1)];
        picked[to + 5] = atEnd(gauge, values, row);
      }
    }
  }
  const combinations = multiplyMatrices(combinerOf(nf), picked, COUNT, CELL_NODES * width);
  // [combination][value of the gauge][cell][picked]
  const gauged = new Float64Array(COUNT * (TAIL + 2) * width);
  for (let c = 0, to = 0; c < COUNT; c++) {
    for (let row = 0; row < CELL_GAUGE.length; row += CELL_NODES) {
      for (let k = c * CELL_NODES * width, end = k + width; k < end; k++, to++) {
        for (let stop = 0; stop < CELL_NODES; stop++)
          gauged[to] += CELL_GAUGE[row + stop] * combinations[k + stop * width];
      }
    }
  }
  const scales = errorScales(gauged, (TAIL + 2) * width, (TAIL + 2) * width, 2);
  if (measure === 'largest') raiseToLargest(scales, (TAIL + 2) * width);
  let worst = 0;
  for (let row = 0; row < gauged.length; row += (TAIL + 2) * width) {
    for (let k = row; k < row + width; k++) {
      const [low, high] = [k + TAIL * width, k + (TAIL + 1) * width];
      const [least, most] = [Math.min(scales[low], scales[high]), Math.max(scales[low], scales[high])];
      // The error vanishes at a cell's ends, so it is measured a quarter of the way from the smaller one.
      const scale =
        gauged[low] * gauged[high] < 0 ? 0.2 * most : Math.sqrt(Math.max(least, 1e-3 * most) * Math.sqrt(least * most));
      if (scale > 0) worst = Math.max(worst, lacking(gauged, k, width) / scale);
    }
  }
  return worst;
}

/** From the Chebyshev coefficients at the ends of each patch, and from the errors of the input. */
export function estimateErrors(table: DensityTable, ofInput: Float64Array, measure: ErrorMeasure): ErrorEstimate {
  const bySubgrid = ofInput.slice();
  let scale = 0;
  for (const [index, { nf, stops, cells }] of table.patches.entries()) {
    for (const stop of new Set([index === 0 ? 0 : stops.length - 1, stops.length - 1])) {
      const isInput = stops[stop].q2 === table.theory.start.q2 && nf === table.theory.start.nf;
      if (!isInput) raiseToError({ grid: table.grid, nf, values: table.stopValues(index, stop) }, measure, bySubgrid);
    }
    if (cells > 0) scale = Math.max(scale, scaleError(table, index, measure));
  }
  return { bySubgrid, scale };
}

export function totalError({ bySubgrid, scale }: ErrorEstimate): number {
  return Math.max(ROUNDING, scale, ...bySubgrid);
}
