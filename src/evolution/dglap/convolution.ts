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
  readonly starts: readonly number[];
  /** dz at each point. */
  readonly measure: Float64Array;
  /** For each piece, [node of its subgrid][point]: the interpolation weight at x/z. */
  readonly basis: readonly Float64Array[];
}

const rules = new Memo<QuadratureRule>();
/** A Gauss panel ends at most this many times as far from z = 1 as it starts. */
const PANEL_RATIO = 6;

/** Nodes in d with their weights, good to about 1e-13 for the published kernels. */
function pointsOf({ low, high }: Piece, degree: number): [number, number][] {
  const panels: [number, number, QuadratureRule][] = [];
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
  return panels.flatMap(([from, to, { nodes, weights }]) =>
    Array.from(nodes, (node, k): [number, number] => [from + (to - from) * node, (to - from) * weights[k]]),
  );
}

function addPiece(
  out: Float64Array,
  at: number,
  basis: Float64Array,
  values: Float64Array,
  from: number,
  count: number,
): void {
  for (let row = 0, node = at; row < basis.length; row += count, node++) {
    let sum = 0;
    for (let p = 0; p < count; p++) sum += basis[row + p] * values[from + p];
    out[node] += sum;
  }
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
    const { points, starts, measure, basis } = this.fixed;
    const values = kernel.sample?.(points) as Float64Array;
    const hasPlus = kernel.plus.length > 0;
    for (const [k, { row, subgrid }] of this.pieces.entries()) {
      for (let p = starts[k]; p < starts[k + 1]; p++) {
        const singular = hasPlus ? singularPart(kernel, points.rest[p]) : 0;
        values[p] = measure[p] * (values[p] + singular);
        local[row] -= measure[p] * singular;
      }
      addPiece(
        out,
        row * this.grid.stride + this.grid.firsts[subgrid],
        basis[k],
        values,
        starts[k],
        starts[k + 1] - starts[k],
      );
    }
  }

  private fixedRule(): FixedRule {
    const { subgrids, degrees } = this.grid;
    const lists = this.pieces.map((piece) => pointsOf(piece, degrees[piece.subgrid]));
    const starts = [0];
    const weights = new Float64Array(MOST_DEGREE + 1);
    const basis = this.pieces.map(({ row, subgrid }, k) => {
      const [list, u, nodes] = [lists[k], Math.log(this.x[row]), degrees[subgrid] + 1];
      const matrix = new Float64Array(nodes * list.length);
      for (let p = 0; p < list.length; p++) {
        subgrids[subgrid].weights(u + list[p][0], weights);
        for (let j = 0; j < nodes; j++) matrix[j * list.length + p] = weights[j];
      }
      starts.push(starts[k] + list.length);
      return matrix;
    });
    const all = lists.flat();
    const z = Float64Array.from(all, ([d]) => Math.exp(-d));
    const rest = Float64Array.from(all, ([d]) => -Math.expm1(-d));
    return { points: new KernelPoints(z, rest), starts, measure: z.map((value, p) => value * all[p][1]), basis };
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
