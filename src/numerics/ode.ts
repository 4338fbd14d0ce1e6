import { UnsupportedError } from '../errors.js';

/** Writes dy/dt into `slope`. */
export type Derivative = (t: number, y: Float64Array, slope: Float64Array) => void;

// The embedded pair of orders 5 and 4 of Dormand and Prince. The last stage is at the new point.
const TIMES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const STAGES = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
const MOST_STEPS = 100_000;

export interface OdeTolerance {
  readonly relative: number;
  readonly absolute?: number;
}

/** y(to) for a non-stiff system, by adaptive Runge-Kutta steps. `to` may lie on either side of `from`. */
export function solveOde(
  derivative: Derivative,
  start: ArrayLike<number>,
  from: number,
  to: number,
  { relative, absolute = Number.MIN_VALUE }: OdeTolerance,
): Float64Array {
  const y = Float64Array.from(start);
  const trial = new Float64Array(y.length);
  const slopes = TIMES.map(() => new Float64Array(y.length));
  const sum = (factors: number[], i: number): number => factors.reduce((s, factor, k) => s + factor * slopes[k][i], 0);
  let t = from;
  let step = (to - from) / 8;
  derivative(t, y, slopes[0]);
  for (let tries = 0; t !== to; tries++) {
    const last = Math.abs(step) >= Math.abs(to - t);
    if (last) step = to - t;
    else if (tries > MOST_STEPS || t + step === t) {
      const message = `The differential equation cannot be followed past t = ${t}: it is singular or stiff there.`;
      throw new UnsupportedError('NO_CONVERGENCE', message);
    }
    for (let stage = 1; stage < TIMES.length; stage++) {
      for (let i = 0; i < y.length; i++) trial[i] = y[i] + step * sum(STAGES[stage], i);
      derivative(t + TIMES[stage] * step, trial, slopes[stage]);
    }
    let error = 0;
    for (let i = 0; i < y.length; i++) {
      const allowed = absolute + relative * Math.max(Math.abs(y[i]), Math.abs(trial[i]));
      error = Math.max(error, Math.abs(step * sum(ERROR, i)) / allowed);
    }
    if (error <= 1) {
      t = last ? to : t + step;
      y.set(trial);
      slopes[0].set(slopes[6]);
    }
    step *= Number.isNaN(error) ? 0.2 : Math.min(5, Math.max(0.2, 0.9 * error ** -0.2));
  }
  return y;
}
