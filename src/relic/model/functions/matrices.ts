import { Complex } from '../../../numerics/complex.js';
import { svd, symmetricEigen } from '../../../numerics/eigen.js';
import { ArgumentError, type FunctionTable, type ModelFunction } from '../formulas.js';
import { Handle } from '../slots.js';

/** M_ij = Σ_k left[k][i] masses[k] right[k][j], in the order of |masses|. */
class Diagonalised {
  readonly masses: number[];
  readonly left: number[][];
  readonly right: number[][];

  constructor(values: Float64Array, left: Float64Array, right: Float64Array) {
    const n = values.length;
    const order = [...values.keys()].sort((a, b) => Math.abs(values[a]) - Math.abs(values[b]));
    // The sign of a row is free: its largest entry is made positive.
    const signs = order.map((k) =>
      Math.sign(right.subarray(k * n, (k + 1) * n).reduce((most, x) => (Math.abs(x) > Math.abs(most) ? x : most))),
    );
    const rows = (matrix: Float64Array): number[][] =>
      order.map((k, at) => Array.from(matrix.subarray(k * n, (k + 1) * n), (x) => signs[at] * x));
    this.masses = order.map((k) => values[k]);
    this.left = rows(left);
    this.right = rows(right);
  }
}

function symmetric(n: number, upper: number[]): Diagonalised {
  const matrix = new Float64Array(n * n);
  for (let i = 0, k = 0; i < n; i++) for (let j = i; j < n; j++) matrix[i * n + j] = upper[k++];
  const { values, vectors } = symmetricEigen(matrix, n);
  return new Diagonalised(values, vectors, vectors);
}

function general(n: number, entries: number[]): Diagonalised {
  const { values, left, right } = svd(entries, n, n);
  return new Diagonalised(values, left, right);
}

function diagonaliser(entryCount: (n: number) => number, solve: typeof general): ModelFunction {
  return {
    value: 'real',
    link(call) {
      call.count(2, Infinity);
      const reals = call.reals();
      return (scope) => {
        const [n, ...entries] = reals(scope);
        if (Number.isInteger(n) && n > 0 && entries.length === entryCount(n)) return new Handle(0, solve(n, entries));
        throw new ArgumentError(`${call.name} of size ${n} needs ${entryCount(n)} entries, not ${entries.length}`);
      };
    },
  };
}

function lookUp(indexCount: number, pick: (system: Diagonalised, i: number, j: number) => number): ModelFunction {
  return {
    value: 'real',
    link(call) {
      call.count(1 + indexCount);
      const [handle, indices] = [call.formula(0), call.reals(1)];
      return (scope) => {
        const value = handle(scope);
        if (!(value instanceof Handle && value.content instanceof Diagonalised)) {
          throw new ArgumentError(`the first argument of ${call.name} must be a result of rDiagonal or rDiagonalA`);
        }
        const [i, j = 1] = indices(scope);
        const size = value.content.masses.length;
        if ([i, j].every((k) => Number.isInteger(k) && k >= 1 && k <= size))
          return new Complex(pick(value.content, i - 1, j - 1));
        throw new ArgumentError(`the indices of ${call.name} run from 1 to ${size}`);
      };
    },
  };
}

export const MATRICES: FunctionTable = {
  initDiagonal: { link: () => () => new Complex(0) },
  rDiagonal: diagonaliser((n) => (n * (n + 1)) / 2, symmetric),
  rDiagonalA: diagonaliser((n) => n * n, general),
  MassArray: lookUp(1, ({ masses }, k) => masses[k]),
  MixMatrix: lookUp(2, ({ right }, k, j) => right[k][j]),
  MixMatrixU: lookUp(2, ({ left }, k, j) => left[k][j]),
};
