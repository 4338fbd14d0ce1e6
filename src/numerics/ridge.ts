import { type SingularSystem, svd } from './eigen.js';
import { multiplyMatrices } from './product.js';
import { QrSolver } from './qr.js';

export interface RidgeFit {
  readonly solution: Float64Array;
  readonly lambda: number;
  /** |(1 - H) b|² / tr(1 - H)², with H the matrix that takes the data to their fit. */
  readonly score: number;
  /** tr H, the number of parameters that the data fix. */
  readonly parameters: number;
  /** The standard deviation of one datum, as the residuals tell it. */
  readonly noise: number;
}

/** Tikhonov's least |A x - b|² + λ |x|², for any data b and any λ from one decomposition of A. */
export class Ridge {
  private readonly reduction?: QrSolver;
  private readonly system: SingularSystem<Float64Array>;

  constructor(
    matrix: Float64Array,
    private readonly rows: number,
    private readonly columns: number,
  ) {
    if (rows > columns) this.reduction = new QrSolver(matrix, rows, columns);
    this.system = svd(this.reduction?.triangle() ?? matrix, Math.min(rows, columns), columns);
  }

  /** Of the given λ, that with the least score of generalised cross-validation (Golub, Heath and Wahba 1979). */
  fit(data: Float64Array, lambdas: readonly number[]): RidgeFit {
    const { values, left, right } = this.system;
    const count = values.length;
    const rotated = this.reduction?.rotate(data) ?? data;
    const outside = rotated.subarray(count).reduce((sum, value) => sum + value * value, 0);
    const along = multiplyMatrices(left, rotated.slice(0, count), count, 1);
    const trials = lambdas.map((lambda) => {
      let [squares, free] = [outside, this.rows - count];
      for (let k = 0; k < count; k++) {
        const lost = lambda / (values[k] ** 2 + lambda);
        squares += (lost * along[k]) ** 2;
        free += lost;
      }
      return { lambda, score: squares / free ** 2, parameters: this.rows - free, noise: Math.sqrt(squares / free) };
    });
    const best = trials.reduce((a, b) => (b.score < a.score ? b : a));
    const filtered = along.map((value, k) => (value * values[k]) / (values[k] ** 2 + best.lambda));
    return { ...best, solution: multiplyMatrices(filtered, right, 1, this.columns) };
  }

  /** The standard deviation that the noise of the data gives to row · x. */
  deviation(row: Float64Array, { lambda, noise }: RidgeFit): number {
    const { values, right } = this.system;
    const along = multiplyMatrices(right, row, values.length, 1);
    return noise * Math.hypot(...along.map((value, k) => (value * values[k]) / (values[k] ** 2 + lambda)));
  }
}
