import { GridfoldError, UnsupportedError } from '../../errors.js';
import { Ridge } from '../../numerics/ridge.js';
import { interpolate } from '../function.js';
import { chebyshevPiece, Space } from '../space.js';
import { type Discretiser, Factored, largest, type Row, type Test } from './discrete.js';

export interface DiscreteSolution {
  readonly coefficients: Float64Array;
  /** The rounding error, over the size of the solution. */
  readonly noise: number;
}

export type Guess = (x: number) => number;

const MOST_STEPS = 40;
const LEAST_DAMPING = 1 / 128;

/** Newton's method did not settle. The caller may try from a better start. */
export class NewtonFailure extends UnsupportedError {
  constructor(cause: string) {
    const remedy = 'There may be no solution on this domain. If there is one, give a "guess" near it';
    super('NO_CONVERGENCE', `Newton's method does not converge: ${cause}. ${remedy}.`);
  }
}

/** The plainest function that meets the conditions. Without any it is a small constant, at which most formulas are finite. */
export function firstGuess(discretiser: Discretiser, space: Space): Guess {
  const { guess, conditions, low, high } = discretiser.statement;
  if (guess !== undefined) return guess;
  if (conditions.length === 0) return () => 0.1;
  const degree = 2 * conditions.length;
  const whole =
    high - low < Infinity ? [chebyshevPiece(low, high, degree)] : space.settings.map((piece) => ({ ...piece, degree }));
  const small = new Space(whole);
  const priors = new Float64Array(small.size).map((_, k) => 0.01 ** (k % (degree + 1)));
  const coefficients = priors.map((prior) => (prior === 1 ? 0.1 : 0));
  for (let step = 0; step < 6; step++) {
    const rows = [...discretiser.linearise(small, coefficients).conditionRows(), ...discretiser.joinRows()];
    const matrix = Float64Array.from(
      rows.flatMap(({ gradient }) => [...gradient.map((value, k) => value * priors[k])]),
    );
    const right = Float64Array.from(rows, ({ value }) => -value);
    const { solution } = new Ridge(matrix, rows.length, small.size).fit(right, [1e-60]);
    for (let k = 0; k < small.size; k++) coefficients[k] += priors[k] * solution[k];
  }
  return (x) => small.value(coefficients, x);
}

/** One linear solve, or Newton's steps, each damped until the next correction is smaller (Deuflhard 1974). */
export function solveDiscrete(discretiser: Discretiser, space: Space, test: Test, guess?: Guess): DiscreteSolution {
  if (discretiser.statement.linear) {
    const rows = discretiser.linearise(space).rows(test);
    const factored = new Factored(rows, test.unscaled);
    const coefficients = factored.correction(rows);
    return { coefficients, noise: factored.noise(space, coefficients) };
  }
  let obstacle = '';
  const rowsAt = (trial: Float64Array): Row[] | undefined => {
    try {
      return discretiser.linearise(space, trial).rows(test);
    } catch (error) {
      if (!(error instanceof GridfoldError && error.code === 'NOT_FINITE')) throw error;
      obstacle = 'the equation is not finite there, as with a root or a logarithm of a negative value';
      return undefined;
    }
  };
  let coefficients = interpolate(space, guess ?? firstGuess(discretiser, space));
  let rows = rowsAt(coefficients);
  for (let step = 0; step < MOST_STEPS && rows !== undefined; step++) {
    const factored = new Factored(rows, test.unscaled);
    const correction = factored.correction(rows);
    const size = largest(correction);
    const moved = (share: number): Float64Array => coefficients.map((value, k) => value + share * correction[k]);
    const noise = factored.noise(space, moved(1));
    if (!(noise < 1e-3)) throw new NewtonFailure('the linearised system is singular');
    if (size <= Math.max(1e-11, 10 * noise) * largest(coefficients) || size < 1e-100)
      return { coefficients: moved(1), noise };
    rows = undefined;
    for (let damping = 1; damping >= LEAST_DAMPING && rows === undefined; damping /= 2) {
      const trial = rowsAt(moved(damping));
      if (trial === undefined || !(largest(factored.correction(trial)) <= (1 - damping / 4) * size)) continue;
      [rows, coefficients] = [trial, moved(damping)];
    }
    // A least-squares iteration ends at the size of its residual.
    if (rows === undefined && size < 1e-5 * largest(coefficients))
      return { coefficients, noise: Math.max(noise, size / largest(coefficients)) };
  }
  throw new NewtonFailure(
    obstacle ? `a step leads to where ${obstacle.replace(' there', '')}` : 'its steps do not shrink',
  );
}
