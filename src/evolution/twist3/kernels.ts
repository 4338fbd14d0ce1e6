import { TWIST3_TABLES } from '../../../schemas/multiparton-names.js';
import { InputError } from '../../errors.js';
import { type SparseArray, toSparse } from '../../grid/sparse.js';
import { createTable, indexAxis, requireSettings, type Table } from '../../grid/table.js';
import { Memo } from '../../memo.js';
import { applyExponential } from '../../numerics/exponential.js';
import { betaCoefficients } from '../../qcd/beta.js';
import { VERSION } from '../../version.js';
import { discretise } from './discretise.js';
import { fullGridSettings, HexGrid, type HexGridSettings } from './grid.js';
import { KERNEL_NAMES, type KernelName } from './integrands.js';

export type Sign = 1 | -1;

/** Functions that evolve among themselves. A vector holds the first half of each ring: for `singlet`, quarks and then gluons. */
export interface System {
  readonly kind: 'nonSinglet' | 'chiralOdd' | 'singlet';
  /** The parity of the quark function under x → -x, which for the chiral-even ones is their charge parity. */
  readonly sign: Sign;
  readonly nf: number;
}

/** A square matrix by its rows. */
interface Rows {
  readonly ends: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly trace: number;
}

/** A kernel on functions of one parity, times a factor, at a place in the matrix of a system. */
type Block = readonly [rows: Rows, factor: number, out: number, into: number];

/** The grid of a stored table. One whose settings differ from the given ones is refused, and the setting is named. */
export function storedGrid(table: Table, kind: string, wanted?: HexGridSettings): HexGrid {
  requireSettings(table, kind, wanted === undefined ? {} : { grid: fullGridSettings(wanted) });
  if (typeof table.settings.grid === 'object') return new HexGrid(table.settings.grid as HexGridSettings);
  throw new InputError('INVALID_TABLE', `The table of the kind ${kind} does not state its grid.`);
}

/** An array of a stored table, which must have this shape. */
export function storedArray(table: Table, name: string, shape: readonly number[]): SparseArray {
  const array = table.arrays[name];
  if (array?.axes.map((axis) => table.axes[axis].length).join() !== shape.join()) {
    throw new InputError(
      'INVALID_TABLE',
      `The table lacks an array ${name} of ${shape.join(' x ')} values, which its settings call for.`,
    );
  }
  return array.runs === undefined
    ? toSparse(array.values, shape[shape.length - 1])
    : { runs: array.runs, weights: array.values };
}

function addProduct({ ends, columns, values }: Rows, x: Float64Array, factor: number, out: Float64Array): void {
  for (let row = 0, k = 0; row < ends.length; row++) {
    const end = ends[row];
    let even = 0;
    let odd = 0;
    for (; k + 1 < end; k += 2) {
      even += values[k] * x[columns[k]];
      odd += values[k + 1] * x[columns[k + 1]];
    }
    if (k < end) even += values[k] * x[columns[k++]];
    out[row] += factor * (even + odd);
  }
}

/** The LO kernels H on a grid, with μ² df/dμ² = -(αs/4π) H f. They serve every coupling and number of flavours. */
export class Twist3Kernels {
  private readonly folded = new Memo<Rows>();

  constructor(
    readonly grid: HexGrid,
    private readonly matrices: readonly SparseArray[],
  ) {}

  static fromTable(table: Table, wanted?: HexGridSettings): Twist3Kernels {
    const grid = storedGrid(table, TWIST3_TABLES.kernels, wanted);
    return new Twist3Kernels(
      grid,
      KERNEL_NAMES.map((name) => storedArray(table, name, [grid.size / 2, grid.size])),
    );
  }

  toTable(): Table {
    const arrays = this.matrices.map(({ runs, weights }, k) => [
      KERNEL_NAMES[k],
      { axes: ['row', 'node'], runs, values: weights },
    ]);
    return createTable({
      kind: TWIST3_TABLES.kernels,
      settings: { grid: this.grid.settings },
      axes: { row: indexAxis(this.grid.size / 2), node: indexAxis(this.grid.size) },
      arrays: Object.fromEntries(arrays),
      provenance: { history: [`filled by gridfold ${VERSION}`] },
    });
  }

  sizeOf({ kind }: System): number {
    return this.grid.size / (kind === 'singlet' ? 1 : 2);
  }

  /** exp(-time × H) on a vector. With `steps`, by so many Runge-Kutta steps. */
  advance(system: System, vector: Float64Array, time: number, steps?: number): Float64Array {
    const blocks = this.blocksOf(system);
    const [half, beta] = [this.grid.size / 2, betaCoefficients(system.nf, 1)[0]];
    // The series needs fewer terms around the mean of the eigenvalues.
    const trace = blocks.reduce((sum, [rows, share, to, from]) => sum + (to === from ? share * rows.trace : 0), 0);
    const centre = steps === undefined ? trace / vector.length : 0;
    const apply = (x: Float64Array, factor: number, out: Float64Array): void => {
      for (const [rows, share, to, from] of blocks)
        addProduct(rows, x.subarray(from), factor * share, out.subarray(to));
      for (let k = 0; k < x.length; k++) out[k] -= factor * (k < half ? centre : centre + beta) * x[k];
    };
    const scale = Math.exp(-time * centre);
    return applyExponential(apply, vector, -time, steps).map((value) => scale * value);
  }

  /** H as a row-major matrix. */
  matrix(system: System): Float64Array {
    const size = this.sizeOf(system);
    const matrix = new Float64Array(size * size);
    for (const [{ ends, columns, values }, share, to, from] of this.blocksOf(system)) {
      for (let row = 0, k = 0; row < ends.length; row++) {
        for (; k < ends[row]; k++) matrix[(to + row) * size + from + columns[k]] += share * values[k];
      }
    }
    for (let k = this.grid.size / 2; k < size; k++) matrix[k * size + k] -= betaCoefficients(system.nf, 1)[0];
    return matrix;
  }

  private blocksOf({ kind, sign, nf }: System): Block[] {
    if (kind !== 'singlet') return [[this.rowsOf(kind, sign), 1, 0, 0]];
    const [half, parity] = [this.grid.size / 2, sign > 0 ? '+' : '-'] as const;
    // The gluon function has the other parity.
    const blocks: Block[] = [
      [this.rowsOf('nonSinglet', sign), 1, 0, 0],
      [this.rowsOf(`qg${parity}`, -sign), nf, 0, half],
      [this.rowsOf(`gq${parity}`, sign), 1, half, 0],
      [this.rowsOf(`gg${parity}`, -sign), 1, half, half],
    ];
    return sign > 0 ? [...blocks, [this.rowsOf('annihilation', sign), 4 * nf, 0, 0]] : blocks;
  }

  private rowsOf(name: KernelName, sign: number): Rows {
    return this.folded.get(`${name} ${sign}`, () => {
      const { runs, weights } = this.matrices[KERNEL_NAMES.indexOf(name)];
      const { size, settings } = this.grid;
      const half = settings.angles / 2;
      const targets = Int32Array.from(
        { length: size },
        (_, node) => Math.floor(node / settings.angles) * half + (node % half),
      );
      const signs = Float64Array.from(targets, (_, node) => (node % settings.angles < half ? 1 : sign));
      const [ends, columns, values] = [
        new Int32Array(size / 2),
        new Int32Array(weights.length),
        new Float64Array(weights.length),
      ];
      const dense = new Float64Array(size / 2);
      let trace = 0;
      for (let row = 0, run = 0, at = 0, count = 0; row < ends.length; row++) {
        for (; run < runs.length && runs[run] < (row + 1) * size; run += 2) {
          const first = runs[run] - row * size;
          for (let node = first; node < first + runs[run + 1]; node++)
            dense[targets[node]] += signs[node] * weights[at++];
        }
        for (let column = 0; column < dense.length; column++) {
          if (dense[column] === 0) continue;
          columns[count] = column;
          values[count++] = dense[column];
        }
        trace += dense[row];
        dense.fill(0);
        ends[row] = count;
      }
      return { ends, columns, values, trace };
    });
  }
}

/** Works out the nine kernels. `onProgress` counts rings. */
export function twist3Kernels(
  settings?: HexGridSettings,
  { onProgress }: { readonly onProgress?: (done: number, total: number) => void } = {},
): Twist3Kernels {
  const grid = new HexGrid(settings);
  return new Twist3Kernels(grid, discretise(grid, onProgress));
}
