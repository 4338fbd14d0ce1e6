import type { StiffSystem } from './problem.js';
import { StepMatrix } from './step-matrix.js';

const MOST_ITERATIONS = 5;
/** Newton's method ends when the error left is this share of the tolerance. */
const CONVERGED = 0.05;
/** Up to this size a new Jacobian in every step costs less than the iteration that it saves. */
const SMALL_SYSTEM = 4;
/** The rate of convergence of a network is measured anew when its estimate, which doubles in each step, is too large. */
const LEAST_RATE = 1e-4;
const OLDEST_JACOBIAN = 12;
/** The factors serve until the leading coefficient has changed by this factor. */
const COEFFICIENT_DRIFT = 1.25;

/** Solves the implicit equation of one step, `alpha (y - previous) + past = direction f(t, y)`, by Newton's method. */
export class Corrector {
  evaluations = 0;
  /** After a failure: the component at fault, and whether it was not finite. */
  worst = 0;
  notFinite = false;
  readonly previous: Float64Array;
  readonly past: Float64Array;
  /** One over the error allowed in each component. */
  readonly strictness: Float64Array;
  private readonly slope: Float64Array;
  private readonly change: Float64Array;
  private readonly shifted: Float64Array;
  private readonly matrix: StepMatrix;
  private readonly firstResidual: Float64Array;
  private rate = 1;
  private age = Infinity;
  private factoredAlpha = 0;

  constructor(
    private readonly system: StiffSystem,
    private readonly size: number,
    private readonly direction: number,
  ) {
    [this.previous, this.past, this.strictness, this.slope, this.change, this.shifted, this.firstResidual] = Array.from(
      { length: 7 },
      () => new Float64Array(size),
    );
    this.matrix = new StepMatrix(size, direction, system.pattern);
  }

  /** Writes the solution into y, starting from `predicted`. False if there is none nearby. */
  solve(t: number, alpha: number, predicted: Float64Array, y: Float64Array): boolean {
    const reuse = this.size > SMALL_SYSTEM && this.system.pattern === undefined && ++this.age <= OLDEST_JACOBIAN;
    return (reuse && this.iterate(t, alpha, predicted, y, false)) || this.iterate(t, alpha, predicted, y, true);
  }

  /** The largest component of a vector in units of the tolerance; `worst` is set to its index. */
  norm(vector: Float64Array): number {
    const { strictness, size } = this;
    let largest = 0;
    for (let i = 0; i < size; i++) {
      const scaled = Math.abs(vector[i]) * strictness[i];
      if (scaled <= largest) continue;
      this.worst = i;
      if (!(scaled < Infinity)) return Infinity;
      largest = scaled;
    }
    return largest;
  }

  private iterate(t: number, alpha: number, predicted: Float64Array, y: Float64Array, fresh: boolean): boolean {
    const { size, slope, change, previous, past, direction } = this;
    for (let i = 0; i < size; i++) y[i] = predicted[i];
    for (let iteration = 0, before = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.system.derivative(t, y, slope);
      this.evaluations++;
      for (let i = 0; i < size; i++) change[i] = direction * slope[i] - past[i] - alpha * (y[i] - previous[i]);
      this.notFinite = this.norm(change) === Infinity;
      if (this.notFinite) return false;
      if (iteration === 0 && !this.prepare(t, y, alpha, fresh)) return false;
      if (!fresh && !this.residualsFall(iteration, alpha)) return false;
      this.matrix.solve(change);
      // With old factors, this splits the error between the stiff and the slow components.
      const damping = 2 / (1 + alpha / this.factoredAlpha);
      for (let i = 0; i < size; i++) y[i] += damping * change[i];
      const moved = this.norm(change);
      // An old Jacobian that is far too large also gives small changes, so only their fall shows convergence.
      if (moved === 0 || (fresh && moved < CONVERGED)) return true;
      if (iteration === 0 && this.system.pattern !== undefined) {
        this.rate *= 2;
        if (this.rate * moved < CONVERGED * (1 - this.rate)) return true;
      } else if (iteration > 0) {
        const rate = moved / before;
        this.rate = Math.max(rate, LEAST_RATE);
        if (!(rate < 0.9)) return false;
        if (rate * moved < CONVERGED * (1 - rate)) return true;
      }
      before = moved;
    }
    return false;
  }

  /** An old Jacobian can freeze one component while the others converge. Only that component's residual shows it. */
  private residualsFall(iteration: number, alpha: number): boolean {
    const { size, change, firstResidual, strictness } = this;
    for (let i = 0; i < size; i++) {
      const residual = Math.abs(change[i]);
      if (iteration === 0) firstResidual[i] = residual;
      else if (residual * strictness[i] > alpha && residual > 0.9 * firstResidual[i]) return false;
    }
    return true;
  }

  /** Brings the factors of alpha - J up to date. False if that matrix is singular. */
  private prepare(t: number, y: Float64Array, alpha: number, fresh: boolean): boolean {
    if (fresh) {
      this.age = 0;
      if (this.system.jacobian === undefined) this.differences(t, y);
      else this.system.jacobian(t, y, this.matrix.jacobian.fill(0));
    } else if (alpha < COEFFICIENT_DRIFT * this.factoredAlpha && COEFFICIENT_DRIFT * alpha > this.factoredAlpha) {
      return true;
    }
    const regular = this.matrix.factor(alpha);
    this.factoredAlpha = regular ? alpha : 0;
    return regular;
  }

  private differences(t: number, y: Float64Array): void {
    const { size, slope, shifted, strictness } = this;
    const { jacobian } = this.matrix;
    for (let j = 0; j < size; j++) {
      const kept = y[j];
      y[j] += Math.max(1.5e-8 * Math.abs(kept), 1e-3 / strictness[j]);
      this.system.derivative(t, y, shifted);
      for (let i = 0; i < size; i++) jacobian[i * size + j] = (shifted[i] - slope[i]) / (y[j] - kept);
      y[j] = kept;
    }
    this.evaluations += size;
  }
}
