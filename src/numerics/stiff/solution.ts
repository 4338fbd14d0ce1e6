import { InputError } from '../../errors.js';
import { lastAtOrBelow } from '../search.js';
import type { History } from './history.js';
import type { StepSequence } from './problem.js';

/** y(t) over the whole range of a solve, as accurate between the steps as at them. */
export class StiffSolution {
  /** The values at `end`. */
  readonly y: Float64Array;

  constructor(
    private readonly history: History,
    readonly start: number,
    readonly end: number,
    /** Whether `until` ended the solve. */
    readonly stopped: boolean,
    /** The number of calls of the derivative. */
    readonly evaluations: number,
  ) {
    this.y = this.at(end);
  }

  /** For the option `follow` of another solve. */
  get steps(): StepSequence {
    const { distances, orders, count } = this.history;
    return { distances: distances.subarray(0, count), orders: orders.subarray(0, count) };
  }

  /** The start, and the end of each step. */
  get times(): Float64Array {
    const { start, end } = this;
    const last = this.history.count - 1;
    return this.steps.distances.map((distance, k) => (k === last ? end : start + Math.sign(end - start) * distance));
  }

  /** The values at `times[point]`, as a view. */
  atStep(point: number): Float64Array {
    const { values, size } = this.history;
    return values.subarray(point * size, (point + 1) * size);
  }

  at(t: number, out: Float64Array = new Float64Array(this.history.size)): Float64Array {
    const { history, start, end } = this;
    if (!(t >= Math.min(start, end) && t <= Math.max(start, end))) {
      throw new InputError('OUT_OF_RANGE', `The solution covers t from ${start} to ${end}, and not t = ${t}.`);
    }
    const distance = Math.abs(t - start);
    const last = Math.min(history.count - 1, lastAtOrBelow(history.distances, distance, 0, history.count - 1) + 1);
    history.interpolate(last, history.orders[last], distance, out);
    return out;
  }
}
