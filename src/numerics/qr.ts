/** Householder's A = Q R of a row-major matrix with at least as many rows as columns. */
export class QrSolver {
  /** Column by column: R above the diagonal, and the reflections from it down. */
  private readonly factors: Float64Array;
  private readonly diagonal: Float64Array;

  constructor(
    matrix: ArrayLike<number>,
    readonly rows: number,
    readonly columns: number,
  ) {
    const a = new Float64Array(rows * columns);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) a[j * rows + i] = matrix[i * columns + j];
    this.factors = a;
    this.diagonal = new Float64Array(columns);
    for (let k = 0; k < columns; k++) {
      let squares = 0;
      for (let i = k * rows + k; i < (k + 1) * rows; i++) squares += a[i] * a[i];
      this.diagonal[k] = (a[k * rows + k] > 0 ? -1 : 1) * Math.sqrt(squares);
      a[k * rows + k] -= this.diagonal[k];
      for (let j = k + 1; j < columns; j++) this.reflect(k, a, j * rows);
    }
  }

  private reflect(k: number, target: Float64Array, at: number): void {
    const { factors: a, rows } = this;
    const start = k * rows;
    if (this.diagonal[k] === 0) return;
    let along = 0;
    for (let i = k; i < rows; i++) along += a[start + i] * target[at + i];
    along /= this.diagonal[k] * a[start + k];
    for (let i = k; i < rows; i++) target[at + i] += along * a[start + i];
  }

  /** Qᵀ times a vector. Its entries from `columns` on are what no solution can reach. */
  rotate(vector: ArrayLike<number>): Float64Array {
    const rotated = Float64Array.from(vector);
    for (let k = 0; k < this.columns; k++) this.reflect(k, rotated, 0);
    return rotated;
  }

  /** R, row-major. */
  triangle(): Float64Array {
    const { columns: n, rows } = this;
    const r = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      r[i * n + i] = this.diagonal[i];
      for (let j = i + 1; j < n; j++) r[i * n + j] = this.factors[j * rows + i];
    }
    return r;
  }

  /** The x with the least |A x - right|. It is not finite if the columns are dependent. */
  solve(right: ArrayLike<number>): Float64Array {
    const x = this.rotate(right).slice(0, this.columns);
    for (let k = this.columns - 1; k >= 0; k--) {
      x[k] /= this.diagonal[k];
      for (let i = 0; i < k; i++) x[i] -= this.factors[k * this.rows + i] * x[k];
    }
    return x;
  }
}
