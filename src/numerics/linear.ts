import { UnsupportedError } from '../errors.js';

/** Gaussian elimination with row pivots, for row-major square matrices. One object serves many matrices of its size. */
export class LuSolver {
  private readonly factors: Float64Array;
  private readonly pivots: Int32Array;

  constructor(readonly size: number) {
    this.factors = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
  }

  /** Factors a copy of `matrix`. Returns false if it is singular or not finite. Zeros below a pivot cost nothing. */
  factor(matrix: ArrayLike<number>): boolean {
    const { size: n, factors: a, pivots } = this;
    a.set(matrix);
    for (let k = 0; k < n; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[best * n + k])) best = i;
      pivots[k] = best;
      if (best !== k) swapRows(a, n, k, best);
      const pivot = a[k * n + k];
      if (pivot === 0 || !Number.isFinite(pivot)) return false;
      for (let i = k + 1; i < n; i++) {
        if (a[i * n + k] === 0) continue;
        const ratio = a[i * n + k] / pivot;
        a[i * n + k] = ratio;
        for (let j = k + 1; j < n; j++) a[i * n + j] -= ratio * a[k * n + j];
      }
    }
    return true;
  }

  /** Replaces the right side by the solution. It is a vector, or a row-major matrix of `columns` right sides. */
  solve(right: Float64Array, columns = 1): void {
    const { size: n, factors: a, pivots } = this;
    for (let k = 0; k < n; k++) if (pivots[k] !== k) swapRows(right, columns, k, pivots[k]);
    for (let c = 0; c < columns; c++) {
      for (let i = 1; i < n; i++) {
        let sum = right[i * columns + c];
        for (let j = 0; j < i; j++) sum -= a[i * n + j] * right[j * columns + c];
        right[i * columns + c] = sum;
      }
      for (let i = n - 1; i >= 0; i--) {
        let sum = right[i * columns + c];
        for (let j = i + 1; j < n; j++) sum -= a[i * n + j] * right[j * columns + c];
        right[i * columns + c] = sum / a[i * n + i];
      }
    }
  }
}

function swapRows(matrix: Float64Array, width: number, first: number, second: number): void {
  for (let j = 0; j < width; j++) {
    const kept = matrix[first * width + j];
    matrix[first * width + j] = matrix[second * width + j];
    matrix[second * width + j] = kept;
  }
}

export function identityMatrix(size: number): Float64Array {
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) matrix[i * size + i] = 1;
  return matrix;
}

/** The x of A x = b, for one right side or a row-major matrix of them. `what` names the matrix in an error. */
export function solveLinear(matrix: Float64Array, right: ArrayLike<number>, what = 'The matrix'): Float64Array {
  const solver = new LuSolver(Math.round(Math.sqrt(matrix.length)));
  if (!solver.factor(matrix)) throw new UnsupportedError('NO_CONVERGENCE', `${what} is singular.`);
  const solution = Float64Array.from(right);
  solver.solve(solution, solution.length / solver.size);
  return solution;
}

export function invertMatrix(matrix: Float64Array, what?: string): Float64Array {
  return solveLinear(matrix, identityMatrix(Math.round(Math.sqrt(matrix.length))), what);
}
