import { UnsupportedError } from '../../errors.js';
import { Memo } from '../../memo.js';
import { gaussLegendre, type QuadratureRule } from '../../numerics/gauss-legendre.js';
import { transposeMatrix } from '../../numerics/product.js';
import { integrateMany } from '../../numerics/quadrature.js';
import { tanhSinh } from '../../numerics/tanh-sinh.js';
import { KernelPoints } from '../../qcd/factors.js';
import { type Kernel, localPart, singularPart } from '../../qcd/kernel.js';
import { brief } from '../../wording.js';
import { MOST_DEGREE, type NodeGrid } from './x-grid.js';

/** The part of the convolution at one x that lies on one subgrid. It runs over d = -ln z from `low` to `high`. */
interface Piece {
  readonly row: number;
  readonly subgrid: number;
  readonly low: number;
  readonly high: number;
}

interface FixedRule {
  readonly points: KernelPoints;
  /** The first point of each piece, and then their number. */
  readonly starts: Int32Array;
  /** dz at each point. */
  readonly measure: Float64Array;
  /** For each piece, [node of its subgrid][point]: the interpolation weight at x/z. */
  readonly basis: Float64Array;
}

const rules = new Memo<QuadratureRule>();
/** A Gauss panel ends at most this many times as far from z = 1 as it starts. */
const PANEL_RATIO = 6;

/** A rule over d from one limit to another. */
type Panel = readonly [from: number, to: number, rule: QuadratureRule];

/** Good to about 1e-13 for the published kernels. */
function panelsOf({ low, high }: Piece, degree: number): Panel[] {
  const panels: Panel[] = [];
  const gauss = (from: number, to: number): void => {
    const count = Math.ceil(degree / 2 + (to - from) / 2 + (to > 2.5 * from ? 13 : 8));
    panels.push([from, to, rules.get(count, () => gaussLegendre(count))]);
  };
  // On so short a stretch the polynomial varies little, and the logarithms set the step.
  const start = low > 0 ? low : Math.min(high / PANEL_RATIO ** Math.ceil(degree / 16), 0.5);
  if (low === 0) panels.push([0, start, rules.get('singular', () => tanhSinh(1 / 7))]);
  const count = Math.ceil(Math.log(high / start) / Math.log(PANEL_RATIO) - 1e-9);
  for (let k = 0; k < count; k++)
    gauss(start * (high / start) ** (k / count), start * (high / start) ** ((k + 1) / count));
  return panels;
}

/** Four nodes at a time, which share the loading of the values and do not wait for each other. */
function addPiece(
  out: Float64Array,
  at: number,
  basis: Float64Array,
  first: number,
  nodes: number,
  values: Float64Array,
  from: number,
  count: number,
): void {
  let j = 0;
  for (let row = first; j + 3 < nodes; j += 4, row += 4 * count) {
    let s0 = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    for (let p = 0; p < count; p++) {
      const value = values[from + p];
      s0 += value * basis[row + p];
      s1 += value * basis[row + count + p];
      s2 += value * basis[row + 2 * count + p];
      s3 += value * basis[row + 3 * count + p];
    }
    out[at + j] += s0;
    out[at + j + 1] += s1;
    out[at + j + 2] += s2;
    out[at + j + 3] += s3;
  }
  for (; j < nodes; j++) {
    let sum = 0;
    for (let p = 0, row = first + j * count; p < count; p++) sum += values[from + p] * basis[row + p];
    out[at + j] += sum;
  }
}

/** Adds the plus terms to `values` times the measure, and returns their sum. */
function addPlusTerms(
  plus: Float64Array,
  { measure, points }: FixedRule,
  logarithm: Float64Array,
  values: Float64Array,
  from: number,
  to: number,
): number {
  const { rest } = points;
  let sum = 0;
  for (let p = from; p < to; p++) {
    let singular = 0;
    for (let k = plus.length - 1; k >= 0; k--) singular = singular * logarithm[p] + plus[k];
    if (singular !== 0) singular *= measure[p] / rest[p];
    values[p] = measure[p] * values[p] + singular;
    sum += singular;
  }
  return sum;
}

/** Convolutions x (K ⊗ f)(x) at a list of x, as weights of the nodes of a grid. All kernels share the quadrature. */
export class Convolver {
  private readonly pieces: readonly Piece[];
  /** The weights of the interpolant at each x. */
  readonly own: readonly Float64Array[];
  private fixed?: FixedRule;

  constructor(
    readonly grid: NodeGrid,
    readonly x: Float64Array,
  ) {
    const { logEdges } = grid;
    this.own = Array.from(x, (value) => grid.weights(value));
    this.pieces = Array.from(x).flatMap((value, row) => {
      const u = Math.log(value);
      const all = grid.degrees.map((_, subgrid) => ({
        row,
        subgrid,
        low: logEdges[subgrid] - u > 1e-13 ? logEdges[subgrid] - u : 0,
        high: logEdges[subgrid + 1] - u,
      }));
      return all.filter(({ high }) => high > 1e-13);
    });
  }

  /** [x][node], in rows of the grid's stride. */
  weights(kernel: Kernel): Float64Array {
    const { stride, size } = this.grid;
    const out = new Float64Array(this.x.length * stride);
    // The plus terms subtract the value at x itself. The fixed rule sums what they subtract here.
    const local = this.x.map((x) => (x < 1 ? localPart(kernel, x) : 0));
    if (kernel.sample === undefined) this.addAdaptively(kernel, out, local);
    else this.addByFixedRule(kernel, out, local);
    for (const [row, own] of this.own.entries()) {
      for (let node = 0; node < size; node++) out[row * stride + node] += local[row] * own[node];
      out[row * stride + size] = 0;
    }
    return out;
  }

  private addByFixedRule(kernel: Kernel, out: Float64Array, local: Float64Array): void {
    this.fixed ??= this.fixedRule();
    const { fixed, pieces } = this;
    const { points, starts, basis } = fixed;
    const { stride, firsts, degrees } = this.grid;
    const values = kernel.sample?.(points) as Float64Array;
    const [plus, logarithm] = [Float64Array.from(kernel.plus), points.product('ln(1-x)')];
    for (let k = 0, first = 0; k < pieces.length; k++) {
      const { row, subgrid } = pieces[k];
      const count = starts[k + 1] - starts[k];
      local[row] -= addPlusTerms(plus, fixed, logarithm, values, starts[k], starts[k + 1]);
      addPiece(out, row * stride + firsts[subgrid], basis, first, degrees[subgrid] + 1, values, starts[k], count);
      first += count * (degrees[subgrid] + 1);
    }
  }

  private fixedRule(): FixedRule {
    const { pieces } = this;
    const { subgrids, degrees } = this.grid;
    const lists = pieces.map((piece) => panelsOf(piece, degrees[piece.subgrid]));
    const starts = new Int32Array(pieces.length + 1);
    let size = 0;
    for (const [k, panels] of lists.entries()) {
      const count = panels.reduce((sum, panel) => sum + panel[2].nodes.length, 0);
      starts[k + 1] = starts[k] + count;
      size += count * (degrees[pieces[k].subgrid] + 1);
    }
    const [z, rest, measure] = [0, 1, 2].map(() => new Float64Array(starts[pieces.length]));
    const [basis, weights] = [new Float64Array(size), new Float64Array(MOST_DEGREE + 1)];
    const fill = ([from, to, rule]: Panel, { row, subgrid }: Piece, p: number, at: number, count: number): void => {
      const u = Math.log(this.x[row]);
      for (let k = 0; k < rule.nodes.length; k++) {
        const d = from + (to - from) * rule.nodes[k];
        z[p + k] = Math.exp(-d);
        rest[p + k] = d < 0.5 ? -Math.expm1(-d) : 1 - z[p + k];
        measure[p + k] = z[p + k] * (to - from) * rule.weights[k];
        subgrids[subgrid].weights(u + d, weights);
        for (let j = 0, last = degrees[subgrid]; j <= last; j++) basis[at + j * count + k] = weights[j];
      }
    };
    for (let k = 0, first = 0; k < pieces.length; k++) {
      const count = starts[k + 1] - starts[k];
      let done = 0;
      for (const panel of lists[k]) {
        fill(panel, pieces[k], starts[k] + done, first + done, count);
        done += panel[2].nodes.length;
      }
      first += count * (degrees[pieces[k].subgrid] + 1);
    }
    return { points: new KernelPoints(z, rest), starts, measure, basis };
  }

  private addAdaptively(kernel: Kernel, out: Float64Array, local: Float64Array): void {
    const { subgrids, degrees, firsts, stride } = this.grid;
    const [near, nearer] = [2 ** -23, 2 ** -46].map((rest) => Math.abs(rest * kernel.regular(1 - rest, rest)));
    if (nearer > 0.1 * near) {
      const message =
        'The convolution does not converge: the regular part of the kernel diverges at z = 1. Give that term under plus.';
      throw new UnsupportedError('NO_CONVERGENCE', message);
    }
    for (const { row, subgrid, low, high } of this.pieces) {
      const [u, first, nodes] = [Math.log(this.x[row]), firsts[subgrid], degrees[subgrid] + 1];
      const here = new Float64Array(nodes);
      if (low === 0) subgrids[subgrid].weights(u, here);
      // The last component is what the plus terms subtract away from the subgrid of x.
      const integrand = (d: number, values: Float64Array): void => {
        const [z, rest] = [Math.exp(-d), -Math.expm1(-d)];
        const [regular, singular] = [z < 1 ? z * kernel.regular(z, rest) : 0, z * singularPart(kernel, rest)];
        subgrids[subgrid].weights(u + d, values);
        for (let j = 0; j < nodes; j++) values[j] = regular * values[j] + singular * (values[j] - here[j]);
        values[nodes] = low === 0 ? 0 : singular;
      };
      const size = 1 + Math.abs(kernel.delta) + kernel.plus.reduce((sum, value) => sum + Math.abs(value), 0);
      const name = `The convolution at x = ${brief(this.x[row])}`;
      const options = { relative: 1e-11, absolute: 1e-11 * size, singular: true, name };
      const sums = integrateMany(integrand, nodes + 1, low, high, options);
      for (let j = 0; j < nodes; j++) out[row * stride + first + j] += sums[j];
      local[row] -= sums[nodes];
    }
  }
}

interface Kept {
  convolver?: Convolver;
  readonly matrices: WeakMap<Kernel, Partial<Record<'by input' | 'by result', Float64Array>>>;
}

const onNodes = new WeakMap<NodeGrid, Kept>();

function keptFor(grid: NodeGrid): Kept {
  const kept = onNodes.get(grid) ?? { matrices: new WeakMap() };
  onNodes.set(grid, kept);
  return kept;
}

/** Takes a stored matrix in place of working it out. */
export function adoptKernelMatrix(grid: NodeGrid, kernel: Kernel, matrix: Float64Array): void {
  keptFor(grid).matrices.set(kernel, { 'by input': matrix });
}

/**
 * A kernel on the nodes of a grid, as [node of f][node of K ⊗ f] with the grid's stride on both sides, or `by result`
 * the other way round. Shared: do not change it.
 */
export function kernelMatrix(
  grid: NodeGrid,
  kernel: Kernel,
  rows: 'by input' | 'by result' = 'by input',
): Float64Array {
  const kept = keptFor(grid);
  let matrices = kept.matrices.get(kernel);
  if (matrices === undefined) {
    kept.convolver ??= new Convolver(grid, grid.x);
    matrices = { 'by result': new Float64Array(grid.stride ** 2) };
    matrices['by result']?.set(kept.convolver.weights(kernel));
    kept.matrices.set(kernel, matrices);
  }
  matrices[rows] ??= transposeMatrix((matrices['by result'] ?? matrices['by input']) as Float64Array, grid.stride);
  return matrices[rows];
}
