import { LuSolver } from '../linear.js';
import { SparseLuSolver } from '../sparse-lu.js';

/** The matrix `alpha - direction J` of an implicit step, factored. */
export class StepMatrix {
  /** Row-major. The caller writes it. */
  readonly jacobian: Float64Array;
  private readonly matrix: Float64Array;
  private readonly places: Int32Array;
  private readonly lu: LuSolver | SparseLuSolver;

  constructor(
    private readonly size: number,
    private readonly direction: number,
    pattern?: ArrayLike<number>,
  ) {
    this.jacobian = new Float64Array(size * size);
    this.matrix = new Float64Array(size * size);
    this.lu = pattern === undefined ? new LuSolver(size) : new SparseLuSolver(size, pattern);
    this.places = this.lu instanceof SparseLuSolver ? this.lu.places : new Int32Array(size * size).map((_, k) => k);
  }

  /** False if the matrix is singular. */
  factor(alpha: number, transposed = false): boolean {
    const { size, jacobian, matrix, places, direction } = this;
    for (let k = 0; k < places.length; k++) {
      const place = places[k];
      matrix[place] = -direction * jacobian[transposed ? (place % size) * size + ((place / size) | 0) : place];
    }
    for (let i = 0; i < size; i++) matrix[i * size + i] += alpha;
    return this.lu.factor(matrix);
  }

  solve(right: Float64Array, columns = 1): void {
    this.lu.solve(right, columns);
  }
}
