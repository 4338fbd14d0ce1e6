import { UnsupportedError } from '../../errors.js';
import type { ScaleRange } from '../../pdf/pdf.js';
import type { WarningHandler } from '../../warnings.js';
import { brief } from '../../wording.js';
import type { Accuracy } from './accuracy.js';
import { DensityTable } from './density-table.js';
import { type ErrorEstimate, estimateErrors, raiseToError, totalError } from './estimate.js';
import { gaugeOf } from './gauge.js';
import type { Input } from './input.js';
import type { Densities } from './operator.js';
import { gridFor, refined } from './refine.js';
import { cellWidthFor, patchesOf } from './scale-axis.js';
import type { Theory } from './theory.js';
import { transportDensities } from './transport.js';
import type { XGrid } from './x-grid.js';

/** An evolution over some scales. */
export interface Span extends ScaleRange {
  readonly table: DensityTable;
  readonly error: number;
  readonly cellWidth: number;
}

/** An input on a grid, with its error on each subgrid. */
export interface Sample {
  readonly densities: Densities;
  readonly errors: Float64Array;
}

const NARROWEST_CELL = 0.03;

export function sampleOn(grid: XGrid, input: Input, measure = input.measure): Sample {
  const densities = input.densities(grid);
  const errors = new Float64Array(grid.degrees.length);
  raiseToError(densities, measure, errors, input.densities(grid, gaugeOf(grid).middles).values);
  return { densities, errors };
}

/** Refining on the input alone needs no kernel matrices. Gives the best sample, if none reaches the target. */
export function resolveInput(first: XGrid, input: Input, target: number): Sample {
  let best = sampleOn(first, input);
  for (let sample = best; Math.max(...sample.errors) > target; ) {
    const finer = refined(sample.densities.grid, sample.errors, target);
    if (finer === undefined) break;
    sample = sampleOn(finer, input);
    if (Math.max(...sample.errors) < Math.max(...best.errors)) best = sample;
  }
  return best;
}

/** Refuses a tolerance that was asked for and is missed, and warns of a default one. */
export function reportMiss(
  accuracy: Accuracy,
  grid: XGrid,
  estimate: ErrorEstimate,
  cause: string,
  onWarning: WarningHandler,
): void {
  const error = totalError(estimate);
  const worst = estimate.bySubgrid.indexOf(error);
  const place =
    worst < 0
      ? 'between the scales'
      : `between x = ${brief(grid.edges[worst], 8)} and ${brief(grid.edges[worst + 1], 8)}`;
  const finding = `the error is about ${brief(error, 1)} ${place}. ${cause}`;
  if (accuracy.demanded) {
    throw new UnsupportedError(
      'NO_CONVERGENCE',
      `The tolerance ${brief(accuracy.tolerance)} cannot be reached: ${finding}`,
    );
  }
  const message = `The evolution misses its default tolerance ${brief(accuracy.tolerance)}: ${finding}`;
  onWarning({ code: 'INTERPOLATION_ERROR', message });
}

function tabulate(
  theory: Theory,
  { densities }: Sample,
  range: ScaleRange,
  width: number,
  tolerance: number,
): DensityTable {
  const patches = patchesOf(theory, range, width);
  const table = new DensityTable(theory, densities.grid, patches);
  const stops = patches.flatMap((patch) => patch.stops);
  const results = transportDensities(theory, densities, stops, tolerance);
  for (let patch = 0, next = 0; patch < patches.length; patch++) {
    for (const stop of patches[patch].stops.keys()) table.setStop(patch, stop, results[next++].values);
  }
  return table;
}

const ROUGH_INPUT = 'The input is not smooth enough there, as tabulated sets are not. Choose a larger tolerance.';
const NO_FINER = 'Choose a larger tolerance, or a smaller range of x and scales.';

/** The sample to start from, and the error that can be aimed at with it. */
function startOf(input: Input, accuracy: Accuracy, onWarning: WarningHandler): [Sample, number] {
  const { xMin, tolerance, grid, demanded } = accuracy;
  if (grid !== undefined) return [sampleOn(grid, input), tolerance];
  const sample = resolveInput(gridFor(xMin, tolerance), input, tolerance);
  const error = Math.max(...sample.errors);
  if (error <= tolerance) return [sample, tolerance];
  if (demanded)
    reportMiss(accuracy, sample.densities.grid, { bySubgrid: sample.errors, scale: 0 }, ROUGH_INPUT, onWarning);
  // The last digit of a rough input would cost most of the nodes. One that is mostly noise keeps its best grid.
  return [error < 1e-4 ? resolveInput(gridFor(xMin, tolerance), input, 3 * error) : sample, 3 * error];
}

/** Evolves over a range, on finer grids until the estimate of the error is within the tolerance. */
export function solveSpan(
  theory: Theory,
  input: Input,
  accuracy: Accuracy,
  range: ScaleRange,
  onWarning: WarningHandler,
): Span {
  const { tolerance, demanded } = accuracy;
  let [sample, target] = startOf(input, accuracy, onWarning);
  let width = cellWidthFor(tolerance);
  for (;;) {
    const table = tabulate(theory, sample, range, width, tolerance);
    const estimate = estimateErrors(table, sample.errors, input.measure);
    const inX = Math.max(...estimate.bySubgrid) > target && accuracy.grid === undefined;
    const finer = inX ? refined(table.grid, estimate.bySubgrid, target) : undefined;
    const narrower = estimate.scale > Math.min(target, Math.max(tolerance, 1e-4)) && width > NARROWEST_CELL;
    if (finer !== undefined) sample = sampleOn(finer, input);
    if (narrower) width *= Math.max(0.5, 0.85 * (tolerance / estimate.scale) ** (1 / 8));
    if (finer !== undefined || narrower) continue;
    const error = totalError(estimate);
    if (error > tolerance && (demanded || accuracy.grid === undefined)) {
      const cause = accuracy.grid ? 'Give a finer grid, or none.' : target > tolerance ? ROUGH_INPUT : NO_FINER;
      reportMiss(accuracy, table.grid, estimate, cause, onWarning);
    }
    return { ...range, table, error, cellWidth: width };
  }
}
