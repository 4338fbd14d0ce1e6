import { Corrector } from './corrector.js';
import { HIGHEST_ORDER, History } from './history.js';
import { type StepSequence, StiffFailure, type StiffOptions, type StiffSystem } from './problem.js';

/** Steps aim at this share of the tolerance, so that few are rejected. */
const AIM = 0.25;
/** The most by which a step of each order may grow and stay stable. */
const GROWTH = [0, 10, 3, 2, 1.6, 1.4];
/** A followed sequence is given up where its error is this many tolerances. */
const FOLLOWED_ERROR = 100;
/** At a jump of the derivative that changed its size, a few steps may be this bad. */
const [JUMP_ERROR, JUMP_STEPS] = [3000, 8];
const LEAST_ALLOWED = 1e-200;

/** Backward differentiation formulas of orders 1 to 5, with coefficients for the actual, unequal steps. */
export class Stepper {
  readonly history: History;
  readonly corrector: Corrector;
  readonly y: Float64Array;
  /** From the start. Counting from there lets the first steps be shorter than the rounding of t. */
  distance = 0;
  private readonly length: number;
  private readonly direction: number;
  private readonly absolute: Float64Array;
  private readonly relative: Float64Array;
  private readonly predicted: Float64Array;
  private readonly firstSlope: Float64Array;
  private followed: StepSequence | undefined;
  private badSteps = 0;
  private alpha = 0;
  private order = 1;
  private stepsAtOrder = 0;
  private step: number;

  constructor(
    system: StiffSystem,
    start: ArrayLike<number>,
    private readonly from: number,
    private readonly to: number,
    private readonly options: StiffOptions,
  ) {
    const size = start.length;
    const { absolute = 0 } = options;
    this.length = Math.abs(to - from);
    this.direction = to < from ? -1 : 1;
    this.followed = options.follow;
    this.absolute = typeof absolute === 'number' ? new Float64Array(size).fill(absolute) : Float64Array.from(absolute);
    this.relative = new Float64Array(size);
    for (let i = 0; i < size; i++) this.relative[i] = options.relative * (options.slack?.[i] ?? 1);
    this.y = Float64Array.from(start);
    this.predicted = new Float64Array(size);
    this.firstSlope = new Float64Array(size);
    this.history = new History(size);
    this.corrector = new Corrector(system, size, this.direction);
    this.accept(0, 0);
    system.derivative(from, this.y, this.firstSlope);
    const speed = this.corrector.norm(this.firstSlope);
    if (speed === Infinity) this.fail('the derivative is not finite at the start');
    this.step = Math.min(1e-4 * this.length, 1 / speed);
  }

  get finished(): boolean {
    return this.distance === this.length;
  }

  timeAt(distance: number): number {
    return distance === this.length ? this.to : this.from + this.direction * distance;
  }

  fail(reason: string): never {
    throw new StiffFailure(this.timeAt(this.distance), this.corrector.previous.slice(), this.corrector.worst, reason);
  }

  /** Takes one step, as long as the tolerance allows. */
  advance(): void {
    if (this.followed !== undefined && this.follow(this.followed)) return;
    this.followed = undefined;
    for (let failures = 0; ; failures++) {
      const step = Math.min(this.step, this.options.longestStep ?? Infinity);
      const target = this.distance + 1.05 * step >= this.length ? this.length : this.distance + step;
      const taken = target - this.distance;
      const error = this.attempt(target);
      if (error <= 1) {
        const { order } = this;
        const growth = this.chooseOrder(target, error);
        this.step = taken * Math.min(growth, failures > 0 ? 1 : GROWTH[this.order]);
        this.accept(target, order);
        return;
      }
      this.step = taken * Math.max(failures > 2 ? 0.1 : 0.25, (AIM / error) ** (1 / (this.order + 1)));
      if (failures > 0 && this.order > 1) [this.order, this.stepsAtOrder] = [this.order - 1, 0];
      if (this.step < 2 * Number.EPSILON * this.distance || this.step < 1e-290) this.failToShrink(error);
    }
  }

  private failToShrink(error: number): never {
    if (this.corrector.notFinite) this.fail('the derivative is not finite beyond that point');
    if (error === Infinity) this.fail('the implicit step has no solution, however short it is');
    this.fail('the solution is singular there, or the tolerance is below the rounding error');
  }

  private follow({ distances, orders }: StepSequence): boolean {
    const next = this.history.count;
    if (next >= distances.length) return false;
    const target = Math.min(distances[next], this.length);
    this.order = orders[next];
    this.step = target - this.distance;
    const error = this.attempt(target);
    if (error > FOLLOWED_ERROR && (error > JUMP_ERROR || ++this.badSteps > JUMP_STEPS)) return false;
    this.accept(target, this.order);
    return true;
  }

  /** Leaves the new point in y. Returns its error in tolerances, or Infinity if there is no solution. */
  private attempt(target: number): number {
    const { history, corrector, order, predicted, y } = this;
    const { weights, distances } = history;
    const last = history.count - 1;
    // The slope at the target of the polynomial through the new point and `order` old ones.
    history.weigh(last, order - 1, target);
    let alpha = 0;
    for (let j = 0; j < order; j++) {
      const inverse = 1 / (target - distances[last - j]);
      alpha += inverse;
      weights[j] *= -inverse;
    }
    this.alpha = alpha;
    history.weightedChange(last, order - 1, corrector.past);
    if (last > 0) history.interpolate(last, order, target, predicted);
    else
      for (let i = 0; i < y.length; i++)
        predicted[i] = corrector.previous[i] + this.direction * target * this.firstSlope[i];
    if (!corrector.solve(this.timeAt(target), alpha, predicted, y)) return Infinity;
    return this.errorOf(order, target);
  }

  /** The error of a step of this order, from the miss of `predicted`, the extrapolation of the same degree. */
  private errorOf(order: number, target: number): number {
    const { predicted, y, history } = this;
    for (let i = 0; i < y.length; i++) predicted[i] -= y[i];
    const span = target - history.distances[Math.max(0, history.count - 1 - order)];
    return this.corrector.norm(predicted) / (this.alpha * span);
  }

  /** Moves to a neighbouring order if that allows longer steps. Returns the growth of the step that is allowed. */
  private chooseOrder(target: number, error: number): number {
    const { order, history } = this;
    let best = (AIM / error) ** (1 / (order + 1));
    if (++this.stepsAtOrder <= order) return best;
    this.stepsAtOrder = order - 2;
    for (let other = order - 1; other <= order + 1; other += 2) {
      if (other < 1 || other > HIGHEST_ORDER || other >= history.count) continue;
      history.interpolate(history.count - 1, other, target, this.predicted);
      const growth = 0.95 * (AIM / this.errorOf(other, target)) ** (1 / (other + 1));
      if (growth > best) [best, this.order, this.stepsAtOrder] = [growth, other, 0];
    }
    return best;
  }

  private accept(distance: number, order: number): void {
    const { y, absolute, relative } = this;
    const { previous, strictness } = this.corrector;
    this.distance = distance;
    this.history.push(distance, order, y);
    for (let i = 0; i < y.length; i++) {
      previous[i] = y[i];
      strictness[i] = 1 / (absolute[i] + relative[i] * Math.abs(y[i]) + LEAST_ALLOWED);
    }
  }
}
