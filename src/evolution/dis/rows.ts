import { multiplyMatrices } from '../../numerics/product.js';
import { betaCoefficients } from '../../qcd/beta.js';
import { type Kernel, localPart } from '../../qcd/kernel.js';
import type { SplittingPart } from '../../qcd/series.js';
import type { SplittingFunctions } from '../../qcd/splitting.js';
import { type Convolver, kernelMatrix } from '../dglap/convolution.js';
import type { NodeGrid } from '../dglap/x-grid.js';

/**
 * Weights as [x][node] of four densities: the coupled q + q̄, the coupled q - q̄, and Σ and g times the mean coupling.
 * The entry after the last node is the weight of the density at that x itself.
 */
export const SLOTS = ['plus', 'minus', 'singlet', 'gluon'] as const;
export type Slot = (typeof SLOTS)[number];
export type Rows = Readonly<Partial<Record<Slot, Float64Array>>>;

/** The coefficient of a^power LR^logR LF^logF, where LR and LF are the logarithms of μR² and μF² over a natural scale. */
export interface Term {
  readonly power: number;
  readonly logR: number;
  readonly logF: number;
  readonly rows: Rows;
}

const PART_OF: Readonly<Record<Slot, SplittingPart>> = { plus: 'ns+', minus: 'ns-', singlet: 'ps', gluon: 'qg' };

/** (to, from, kernel): how the change of the densities with the scale moves a weight. */
const FLOWS: readonly (readonly [Slot, Slot, SplittingPart])[] = [
  ['plus', 'plus', 'ns+'],
  ['minus', 'minus', 'ns-'],
  ['singlet', 'plus', 'ps'],
  ['singlet', 'singlet', 'ns+'],
  ['singlet', 'singlet', 'ps'],
  ['singlet', 'gluon', 'gq'],
  ['gluon', 'plus', 'qg'],
  ['gluon', 'singlet', 'qg'],
  ['gluon', 'gluon', 'gg'],
];

/** Σ factor × rows. */
export function sumRows(...terms: (readonly [number, Rows])[]): Rows {
  const sum: Partial<Record<Slot, Float64Array>> = {};
  for (const [factor, rows] of terms) {
    for (const slot of SLOTS) {
      const weights = rows[slot];
      if (weights === undefined) continue;
      const total = sum[slot] ?? new Float64Array(weights.length);
      for (let k = 0; k < total.length; k++) total[k] += factor * weights[k];
      sum[slot] = total;
    }
  }
  return sum;
}

/** The weights of rows ⊗ P. */
export function timesSplitting(grid: NodeGrid, rows: Rows, functions: SplittingFunctions): Rows {
  const { stride } = grid;
  const out: Partial<Record<Slot, Float64Array>> = {};
  for (const [to, from, part] of FLOWS) {
    const [weights, kernel] = [rows[from], functions[part]];
    if (weights === undefined || kernel === undefined) continue;
    out[to] = multiplyMatrices(
      weights,
      kernelMatrix(grid, kernel, 'by result'),
      weights.length / stride,
      stride,
      out[to],
    );
  }
  return out;
}

/** The structure functions of a cross section share their splitting functions, and some coefficient functions. */
const known = new WeakMap<Convolver, Map<Kernel, Float64Array>>();

function rowsOf(convolver: Convolver, functions: SplittingFunctions): Rows {
  const weights = known.get(convolver) ?? new Map<Kernel, Float64Array>();
  known.set(convolver, weights);
  const rows: Partial<Record<Slot, Float64Array>> = {};
  for (const slot of SLOTS) {
    const kernel = functions[PART_OF[slot]];
    if (kernel === undefined) continue;
    if (!weights.has(kernel)) weights.set(kernel, convolver.weights(kernel));
    rows[slot] = weights.get(kernel);
  }
  return rows;
}

/** Moves the δ terms from the interpolant to the density at x itself, which makes the leading order exact. */
function withLocalNode(convolver: Convolver, rows: Rows, functions: SplittingFunctions): Rows {
  const { stride, size } = convolver.grid;
  const moved = sumRows([1, rows]);
  for (const slot of SLOTS) {
    const [weights, kernel] = [moved[slot], functions[PART_OF[slot]]];
    if (weights === undefined || kernel === undefined) continue;
    for (const [row, x] of convolver.x.entries()) {
      const [local, own] = [x < 1 ? localPart(kernel, x) : 0, convolver.own[row]];
      for (let node = 0; node < size; node++) weights[row * stride + node] -= local * own[node];
      weights[row * stride + size] = local;
    }
  }
  return moved;
}

/**
 * A massless structure function at the x of a convolver, from its coefficient functions by power. With splitting
 * functions it has its logarithms of μR²/Q² and μF²/Q² too, which follow from its independence of both scales.
 */
export function masslessTerms(
  convolver: Convolver,
  nf: number,
  coefficients: readonly SplittingFunctions[],
  splitting?: readonly SplittingFunctions[],
): Term[] {
  const { grid } = convolver;
  const c = coefficients.map((functions) => rowsOf(convolver, functions));
  const terms = c.map(
    (rows, power): Term => ({ power, logR: 0, logF: 0, rows: withLocalNode(convolver, rows, coefficients[power]) }),
  );
  if (splitting === undefined || c.length === 1) return terms;
  const hasBorn = c[0].plus !== undefined;
  const born = (power: number): Rows => (hasBorn ? rowsOf(convolver, splitting[power]) : {});
  const first = born(0);
  terms.push({ power: 1, logR: 0, logF: 1, rows: sumRows([-1, withLocalNode(convolver, first, splitting[0])]) });
  if (c.length === 2) return terms;
  const [b0] = betaCoefficients(nf);
  return [
    ...terms,
    { power: 2, logR: 1, logF: 0, rows: sumRows([b0, terms[1].rows]) },
    { power: 2, logR: 0, logF: 1, rows: sumRows([-1, timesSplitting(grid, c[1], splitting[0])], [-1, born(1)]) },
    { power: 2, logR: 1, logF: 1, rows: sumRows([-b0, first]) },
    { power: 2, logR: 0, logF: 2, rows: sumRows([0.5, timesSplitting(grid, first, splitting[0])], [b0 / 2, first]) },
  ];
}
