import { HIGHEST_ORDER, slopeWeights } from './history.js';
import { type Jacobian, StiffFailure, type StiffSystem } from './problem.js';
import type { StiffSolution } from './solution.js';
import { StepMatrix } from './step-matrix.js';

/**
 * The response of several results to any small change δf of the derivative, for the price of one more solve.
 * `gradients` holds d result / d y at the end, as [component][result]. `visit` is called for each step, from the last
 * to the first, with weights in the same layout: the results change by the sum over all steps of weights · δf(t, y).
 * That is exact for the steps that were taken, if the Jacobian is exact and `until` did not end the solve.
 */
export function visitAdjoint(
  { jacobian, pattern }: StiffSystem & { readonly jacobian: Jacobian },
  solution: StiffSolution,
  gradients: Float64Array,
  visit: (t: number, y: Float64Array, weights: Float64Array) => void,
): void {
  const size = solution.y.length;
  const { distances, orders } = solution.steps;
  const { times } = solution;
  const direction = Math.sign(solution.end - solution.start);
  const matrix = new StepMatrix(size, 1, pattern);
  const slope = new Float64Array(HIGHEST_ORDER + 1);
  // What the later steps pass to each of the points that they use, as a ring.
  const pending = Array.from({ length: HIGHEST_ORDER + 1 }, () => new Float64Array(gradients.length));
  const pendingAt = (point: number): Float64Array => pending[point % pending.length];
  pendingAt(times.length - 1).set(gradients);
  for (let point = times.length - 1; point > 0; point--) {
    const y = solution.atStep(point);
    slopeWeights(distances, point, orders[point], slope);
    jacobian(times[point], y, matrix.jacobian.fill(0));
    if (!matrix.factor(direction * slope[0], true))
      throw new StiffFailure(times[point], y, 0, 'the adjoint step is singular');
    const weights = pendingAt(point);
    matrix.solve(weights, gradients.length / size);
    visit(times[point], y, weights);
    for (let back = 1; back <= orders[point]; back++) {
      const earlier = pendingAt(point - back);
      const factor = direction * slope[back];
      for (let k = 0; k < weights.length; k++) earlier[k] -= factor * weights[k];
    }
    weights.fill(0);
  }
}
