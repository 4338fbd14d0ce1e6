/**
 * Gaussian elimination in the given order and without pivots, for matrices that share one pattern of entries and have a
 * strong diagonal, as those of an implicit step of a reaction network do. Rows with many entries should come last.
 * Since no rows are exchanged, a tiny component is never worked out from the equation of a large one.
 */
export class SparseLuSolver {
  /** Row-major places of the entries of the factors, row by row, and their columns. */
  readonly places: Int32Array;
  private readonly columns: Int32Array;
  /** For each row, where its entries start and where its diagonal lies. */
  private readonly starts: Int32Array;
  private readonly diagonals: Int32Array;
  /** In the order of `places`, with the inverse of each pivot. */
  private readonly factors: Float64Array;
  private readonly row: Float64Array;

  /** `pattern` is row-major, and not zero wherever a matrix or its transpose may have an entry. */
  constructor(
    readonly size: number,
    pattern: ArrayLike<number>,
  ) {
    const [places, columns]: number[][] = [[], []];
    this.starts = new Int32Array(size + 1);
    this.diagonals = new Int32Array(size);
    const used = new Uint8Array(size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) used[j] = i === j || pattern[i * size + j] || pattern[j * size + i] ? 1 : 0;
      for (let j = 0; j < size; j++) {
        if (used[j] === 0) continue;
        if (j < i) for (let at = this.diagonals[j] + 1; at < this.starts[j + 1]; at++) used[columns[at]] = 1;
        if (j === i) this.diagonals[i] = columns.length;
        places.push(i * size + j);
        columns.push(j);
      }
      this.starts[i + 1] = columns.length;
    }
    this.places = Int32Array.from(places);
    this.columns = Int32Array.from(columns);
    this.factors = new Float64Array(places.length);
    this.row = new Float64Array(size);
  }

  /** Reads only the entries at `places`. Returns false if a pivot is zero or not finite. */
  factor(matrix: Float64Array): boolean {
    const { size, places, columns, starts, diagonals, factors, row } = this;
    for (let i = 0; i < size; i++) {
      const diagonal = diagonals[i];
      const end = starts[i + 1];
      for (let at = starts[i]; at < end; at++) row[columns[at]] = matrix[places[at]];
      for (let at = starts[i]; at < diagonal; at++) {
        const k = columns[at];
        const ratio = row[k] * factors[diagonals[k]];
        factors[at] = ratio;
        if (ratio === 0) continue;
        let above = diagonals[k] + 1;
        const last = starts[k + 1];
        // Four at a time, the checks of the arrays are made once for all of them.
        for (; above + 3 < last; above += 4) {
          row[columns[above]] -= ratio * factors[above];
          row[columns[above + 1]] -= ratio * factors[above + 1];
          row[columns[above + 2]] -= ratio * factors[above + 2];
          row[columns[above + 3]] -= ratio * factors[above + 3];
        }
        for (; above < last; above++) row[columns[above]] -= ratio * factors[above];
      }
      if (row[i] === 0 || !Number.isFinite(row[i])) return false;
      factors[diagonal] = 1 / row[i];
      for (let at = diagonal + 1; at < end; at++) factors[at] = row[columns[at]];
    }
    return true;
  }

  /** Replaces the right side by the solution. It is a vector, or a row-major matrix of `width` right sides. */
  solve(right: Float64Array, width = 1): void {
    const { size, columns, starts, diagonals, factors } = this;
    for (let c = 0; c < width; c++) {
      for (let i = 1; i < size; i++) {
        let sum = right[i * width + c];
        for (let at = starts[i], end = diagonals[i]; at < end; at++)
          sum -= factors[at] * right[columns[at] * width + c];
        right[i * width + c] = sum;
      }
      for (let i = size - 1; i >= 0; i--) {
        let sum = right[i * width + c];
        for (let at = diagonals[i] + 1, end = starts[i + 1]; at < end; at++)
          sum -= factors[at] * right[columns[at] * width + c];
        right[i * width + c] = sum * factors[diagonals[i]];
      }
    }
  }
}
