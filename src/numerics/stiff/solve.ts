import { invalidArgument } from '../../errors.js';
import { findRoot } from '../root.js';
import type { StiffOptions, StiffSystem } from './problem.js';
import { StiffSolution } from './solution.js';
import { Stepper } from './stepper.js';

const MOST_STEPS = 100_000;

function requireProblem(start: ArrayLike<number>, from: number, to: number, options: StiffOptions): void {
  const { relative, absolute = 0, longestStep = Infinity } = options;
  if (!(relative >= 1e-14 && relative < 1)) {
    throw invalidArgument(
      `The relative tolerance of a differential equation lies from 1e-14 to 1, not at ${relative}.`,
    );
  }
  if (typeof absolute !== 'number' && absolute.length !== start.length) {
    throw invalidArgument(`There are ${absolute.length} absolute tolerances for ${start.length} equations.`);
  }
  if (!(longestStep > 0)) throw invalidArgument(`The longest step must be positive, not ${longestStep}.`);
  if (!Number.isFinite(to - from) || !Array.from(start).every(Number.isFinite)) {
    throw invalidArgument(
      `A differential equation needs a finite range and start, not ${from} to ${to} from [${Array.from(start)}].`,
    );
  }
}

/**
 * Solves a stiff system from `from` to `to`, in either direction. Sums of components that the system conserves are
 * conserved to rounding, if the Jacobian conserves them too. A failure throws a `StiffFailure`.
 */
export function solveStiff(
  system: StiffSystem,
  start: ArrayLike<number>,
  from: number,
  to: number,
  options: StiffOptions,
): StiffSolution {
  requireProblem(start, from, to, options);
  const { until, mostSteps = MOST_STEPS } = options;
  const stepper = new Stepper(system, start, from, to, options);
  const { history, corrector } = stepper;
  let side = until === undefined ? 0 : Math.sign(until(from, stepper.y));
  while (!stepper.finished) {
    if (history.count > mostSteps) stepper.fail(`${mostSteps} steps did not reach the end`);
    const before = stepper.timeAt(stepper.distance);
    stepper.advance();
    if (until === undefined) continue;
    const now = stepper.timeAt(stepper.distance);
    const newSide = Math.sign(until(now, stepper.y));
    if (side !== 0 && newSide !== side) {
      const past = new StiffSolution(history, from, now, true, corrector.evaluations);
      const watched = (t: number): number => until(t, past.at(t));
      // Rounding can move a sign change that lies at an end of the step just outside it.
      const end = watched(before) * side > 0 && watched(now) * side < 0 ? findRoot(watched, before, now) : now;
      return new StiffSolution(history, from, end, true, corrector.evaluations);
    }
    side = newSide;
  }
  return new StiffSolution(history, from, to, false, corrector.evaluations);
}
