/** A = L Lᵀ, for a symmetric row-major matrix of which the lower triangle is read. */
export class Cholesky {
  /** The first row with which the matrix is not positive, if there is one. Nothing can then be solved. */
  readonly failedRow?: number;
  private readonly lower: Float64Array;

  constructor(
    matrix: Float64Array,
    readonly size: number,
  ) {
    const l = matrix.slice();
    this.lower = l;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = l[i * size + j];
        for (let k = 0; k < j; k++) sum -= l[i * size + k] * l[j * size + k];
        if (j === i && !(sum > 1e-14 * matrix[i * size + i])) {
          this.failedRow = i;
          return;
        }
        l[i * size + j] = j === i ? Math.sqrt(sum) : sum / l[j * size + j];
      }
    }
  }

  /** Replaces a row-major matrix of `size` rows, or a vector, by L⁻¹ times it. */
  forward(values: Float64Array): Float64Array {
    const { lower, size } = this;
    const width = values.length / size;
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < i; k++) {
        const factor = lower[i * size + k];
        for (let c = 0; c < width; c++) values[i * width + c] -= factor * values[k * width + c];
      }
      for (let c = 0; c < width; c++) values[i * width + c] /= lower[i * size + i];
    }
    return values;
  }

  /** Replaces a vector by L⁻ᵀ times it. */
  backward(values: Float64Array): Float64Array {
    const { lower, size } = this;
    for (let i = size - 1; i >= 0; i--) {
      values[i] /= lower[i * size + i];
      for (let k = 0; k < i; k++) values[k] -= lower[i * size + k] * values[i];
    }
    return values;
  }

  /** L times a vector, which gives independent unit Gaussians the covariance A. */
  colour(values: Float64Array): Float64Array {
    return values.map((_, i) =>
      values.subarray(0, i + 1).reduce((sum, value, k) => sum + this.lower[i * this.size + k] * value, 0),
    );
  }
}
