import { coefficientFunctions, type StructureFunction } from '../../qcd/coefficients.js';
import type { Kernel } from '../../qcd/kernel.js';
import { kernelMatrix } from '../dglap/convolution.js';
import { HEAVY_QUARKS, type HeavyQuark, heavyTerms } from '../dis/heavy.js';
import { type Rows, SLOTS, sumRows } from '../dis/rows.js';
import { type NodeTable, stencil } from './node-table.js';
import type { Weights } from './weights.js';

/** The rows of a matrix [node out][node in], interpolated to one x. */
function rowAt(matrix: Float64Array, atX: Float64Array): Float64Array {
  const row = new Float64Array(atX.length);
  for (const [i, weight] of atX.entries())
    if (weight !== 0) for (let k = 0; k < row.length; k++) row[k] += weight * matrix[i * row.length + k];
  return row;
}

function contract(rows: Rows, slots: Float64Array): number {
  return SLOTS.reduce(
    (sum, slot, k) =>
      sum + (rows[slot]?.reduce((part, weight, i, all) => part + weight * slots[k * all.length + i], 0) ?? 0),
    0,
  );
}

/** A massless structure function at LO or NLO, from the weights on the nodes. Botje, QCDNUM16, eqs. 18 to 27. */
export function lightFunction(table: NodeTable, name: StructureFunction, x: number, q2: number, muF2: number): number {
  const { scheme } = table;
  const { theory, grid } = scheme;
  const [nf, atX, slots] = [theory.flavours.at(muF2), grid.weights(x), table.atScale(muF2)];
  const born = name === 'FL' ? 0 : contract({ plus: atX, minus: atX }, slots);
  if (theory.loops === 1) return born;
  const row = (kernel?: Kernel): Float64Array | undefined =>
    kernel && rowAt(kernelMatrix(grid, kernel, 'by result'), atX);
  const [first, [splitting]] = [coefficientFunctions(name, 'NLO', nf), theory.splitting(nf)];
  const [coefficient, slope] = [first, splitting].map((functions) => ({
    plus: row(functions['ns+']),
    minus: row(functions['ns-']),
    gluon: row(functions.qg),
  }));
  const logarithm = name === 'FL' ? 0 : Math.log(q2 / muF2);
  return born + scheme.a({ q2: muF2, nf }) * contract(sumRows([1, coefficient], [logarithm, slope]), slots);
}

/** F2 or FL of a heavy quark through αs^loops, worked out on the nodes and interpolated. Eq. 28, with μR = μF. */
export function heavyFunction(
  table: NodeTable,
  weights: Weights,
  name: 'F2' | 'FL',
  quark: HeavyQuark,
  x: number,
  q2: number,
  scaleOf: (q2: number) => number,
): number {
  const { scheme } = table;
  const { theory, grid } = scheme;
  const [nf, atX] = [theory.flavours.most, grid.weights(x)];
  const stops = scheme.stops(scheme.allowed({}));
  return stencil(scheme, stops, q2).reduce((sum, [weight, stop]) => {
    if (Math.abs(weight) < 1e-12) return sum;
    const [node, mu2] = [stops[stop].q2, scaleOf(stops[stop].q2)];
    table.require(1, mu2);
    const stored = Object.entries(weights.heavy(quark, node)[name === 'F2' ? 0 : 1]).map(([term, matrix]) => [
      term,
      rowAt(matrix, atX),
    ]);
    const [a, logarithm] = [
      theory.coupling.alphasQ2(mu2) / (4 * Math.PI),
      Math.log(mu2 / (weights.masses[quark] as number) ** 2),
    ];
    const terms = heavyTerms(grid, nf, Object.fromEntries(stored)).filter(({ power }) => power <= theory.loops);
    const rows = sumRows(
      ...terms.map(({ power, logR, logF, rows: own }) => [a ** power * logarithm ** (logR + logF), own] as const),
    );
    return sum + weight * HEAVY_QUARKS[quark].charge2 * contract(rows, table.atScale(mu2));
  }, 0);
}
