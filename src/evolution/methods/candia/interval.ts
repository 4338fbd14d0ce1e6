import { multiplyMatrices } from '../../../numerics/product.js';
import { MEASURED_UP_TO } from '../../../pdf/error-measure.js';
import { betaCoefficients, shiftedPowers } from '../../../qcd/beta.js';
import { laneCount } from '../../dglap/basis.js';
import { kernelMatrix } from '../../dglap/convolution.js';
import type { Densities } from '../../dglap/operator.js';
import { kernelsOf, type Sector, sectorsOf } from '../../dglap/sectors.js';
import type { Stop, Theory } from '../../dglap/theory.js';
import type { XGrid } from '../../dglap/x-grid.js';
import { type Equation, exactSeries, factorOf, POWERS, type Term, truncatedSeries, variablesOf } from './series.js';

export interface SeriesChoice {
  readonly nonSinglet: 'exact' | 'truncated';
  readonly kappa: number;
  readonly terms?: number;
}

/** The series of one sector: `powers` as [term][exponent], and `coefficients` as [term][lane of the sector][node]. */
export interface SectorSeries {
  readonly powers: Float64Array;
  readonly coefficients: Float64Array;
}

/** The series of one number of flavours, which start at the stop. They serve any scale. */
export interface Interval extends Stop {
  readonly sectors: readonly SectorSeries[];
}

/** The kernels as coefficients of the coupling at μR, eq. 81. */
function equationOf(theory: Theory, grid: XGrid, nf: number, sector: Sector): Equation {
  const { stride } = grid;
  const width = sector.copies[0].length * stride;
  const shifts = shiftedPowers(nf, Math.log(theory.ratio));
  const kernels = Array.from({ length: theory.loops }, () => new Float64Array(width * width));
  for (const [n, functions] of theory.splitting(nf).entries()) {
    for (const { out, in: into, kernel } of kernelsOf(sector, functions)) {
      const matrix = kernelMatrix(grid, kernel);
      for (const [k, sum] of kernels.entries()) {
        for (let i = 0, factor = shifts[n][k]; factor !== 0 && i < stride; i++) {
          const row = (into * stride + i) * width + out * stride;
          for (let j = 0; j < stride; j++) sum[row + j] += factor * matrix[i * stride + j];
        }
      }
    }
  }
  return { beta: betaCoefficients(nf, theory.coupling.loops), kernels, width };
}

function variablesAt(theory: Theory, from: Stop, q2: number): number[] {
  return variablesOf(betaCoefficients(from.nf, theory.coupling.loops), theory.a(from), theory.a({ q2, nf: from.nf }));
}

/** The largest value of a term over the nodes, against the largest of the start around each. */
function gaugeAgainst(start: Float64Array, { x, stride }: XGrid): (values: Float64Array) => number {
  const sizes = new Float64Array(stride);
  for (const [k, value] of start.entries()) sizes[k % stride] = Math.max(sizes[k % stride], Math.abs(value));
  const floor = Math.max(1e-14 * Math.max(...sizes), 1e-300);
  // Beyond the measured range the densities vanish, and its end sets the scale.
  const last = Math.max(
    0,
    x.findLastIndex((at) => at <= MEASURED_UP_TO),
  );
  const inverses = sizes.map((_, i) => 1 / Math.max(sizes[Math.min(i, last)], sizes[i], sizes[i + 1] ?? 0, floor));
  return (values) => {
    let largest = 0;
    for (let row = 0; row < values.length; row += stride)
      for (let i = 0; i < stride; i++) largest = Math.max(largest, Math.abs(values[row + i]) * inverses[i]);
    return largest;
  };
}

/** The series from some densities, with every term that is above `least` at one of the scales `reach`. */
export function buildInterval(
  theory: Theory,
  { nonSinglet, kappa, terms: last }: SeriesChoice,
  { grid, values }: Densities,
  from: Stop,
  reach: readonly number[],
  least: number,
): Interval {
  const { stride } = grid;
  const ends = reach.map((q2) => variablesAt(theory, from, q2));
  const sectors = sectorsOf(from.nf).map((sector): SectorSeries => {
    const lanes = sector.copies.flat();
    const start = new Float64Array(lanes.length * stride);
    for (const [row, lane] of lanes.entries())
      start.set(values.subarray(lane * stride, (lane + 1) * stride), row * stride);
    const sizeOf = gaugeAgainst(start, grid);
    const matters = (term: Term): boolean =>
      Math.max(...ends.map((end) => Math.abs(factorOf(term.powers, end)))) * sizeOf(term.values) > least;
    const equation = equationOf(theory, grid, from.nf, sector);
    const terms =
      nonSinglet === 'exact' && sector.copies[0].length === 1
        ? exactSeries(equation, start, { last, matters })
        : truncatedSeries(equation, start, kappa, { last, matters });
    const coefficients = new Float64Array(terms.length * start.length);
    for (const [k, term] of terms.entries()) coefficients.set(term.values, k * start.length);
    return { powers: Float64Array.from(terms.flatMap(({ powers }) => powers)), coefficients };
  });
  return { q2: from.q2, nf: from.nf, sectors };
}

/** The sum of the series at a scale. */
export function sumInterval(theory: Theory, grid: XGrid, interval: Interval, q2: number): Densities {
  const { stride } = grid;
  const { nf } = interval;
  const variables = variablesAt(theory, interval, q2);
  const values = new Float64Array(laneCount(nf) * stride);
  for (const [s, { copies }] of sectorsOf(nf).entries()) {
    const { powers, coefficients } = interval.sectors[s];
    const lanes = copies.flat();
    const factors = Float64Array.from({ length: powers.length / POWERS }, (_, k) =>
      factorOf(powers, variables, POWERS * k),
    );
    const sum = multiplyMatrices(factors, coefficients, 1, lanes.length * stride);
    for (const [row, lane] of lanes.entries())
      values.set(sum.subarray(row * stride, (row + 1) * stride), lane * stride);
  }
  return { grid, nf, values };
}
