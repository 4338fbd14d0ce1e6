import { symmetricEigen } from './eigen.js';
import { findRoot } from './root.js';

/** A sum of squares at one place. Near it, it is value + gradient·δ + δᵀ curvature δ. */
export interface SumOfSquares {
  readonly value: number;
  derivatives(): { readonly gradient: Float64Array; readonly curvature: Float64Array };
}

export interface MinimiseOptions {
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  /** It ends when the model promises less than this. Default 1e-4. */
  readonly tolerance?: number;
  /** Default 500. */
  readonly mostSteps?: number;
  readonly onStep?: (step: number, value: number) => void;
}

export interface Minimum {
  /** The best that was reached, also without convergence. */
  readonly point: Float64Array;
  readonly value: number;
  readonly converged: boolean;
  readonly steps: number;
  /** By how much the model still promises to fall. */
  readonly remaining: number;
}

/** Eigenvalues below this, of a curvature with a diagonal of at most 1, are directions that the data do not fix. */
const FLAT = 1e-12;

/** The quadratic model over the free variables, each in its own unit. */
function quadraticModel(
  gradient: Float64Array,
  curvature: Float64Array,
  free: readonly number[],
  units: Float64Array,
): { remaining: number; step(radius: number): Float64Array } {
  const [n, m] = [gradient.length, free.length];
  const scaled = free.flatMap((i) => free.map((j) => curvature[i * n + j] / (units[i] * units[j])));
  const { values, vectors } =
    m === 0 ? { values: new Float64Array(0), vectors: new Float64Array(0) } : symmetricEigen(scaled, m);
  const slopes = values.map((_, k) =>
    free.reduce((sum, i, a) => sum + (vectors[k * m + a] * gradient[i]) / (2 * units[i]), 0),
  );
  const along = (damping: number): Float64Array =>
    slopes.map((slope, k) => -slope / (Math.max(values[k], FLAT) + damping));
  return {
    remaining: -along(0).reduce((sum, distance, k) => sum + distance * slopes[k], 0),
    step(radius) {
      const excess = (logDamping: number): number => Math.log(Math.hypot(...along(Math.exp(logDamping))) / radius);
      const damping =
        excess(-60) <= 0
          ? 0
          : Math.exp(findRoot(excess, -60, Math.log(Math.hypot(...slopes) / radius) + 1, { absolute: 1e-3 }));
      const [distances, step] = [along(damping), new Float64Array(n)];
      for (const [a, i] of free.entries())
        step[i] = distances.reduce((sum, distance, k) => sum + distance * vectors[k * m + a], 0) / units[i];
      return step;
    },
  };
}

/**
 * Gauss-Newton steps within a trust region, with bounds. Moré, Lecture Notes in Mathematics 630 (1978) 105.
 * Where `evaluate` gives nothing, the step is rejected. `first` is its result at the start.
 */
export function minimise(
  evaluate: (point: Float64Array) => SumOfSquares | undefined,
  start: Float64Array,
  first: SumOfSquares,
  options: MinimiseOptions = {},
): Minimum {
  const {
    lower = start.map(() => -Infinity),
    upper = start.map(() => Infinity),
    tolerance = 1e-4,
    mostSteps = 500,
    onStep,
  } = options;
  const n = start.length;
  const units = new Float64Array(n);
  let [point, here, radius] = [start, first, Math.max(1, Math.sqrt(Math.abs(first.value)))];
  for (let steps = 0; ; steps++) {
    const { gradient, curvature } = here.derivatives();
    for (let i = 0; i < n; i++) units[i] = Math.max(units[i], Math.sqrt(Math.max(0, curvature[i * n + i])));
    const isHeld = (i: number): boolean =>
      units[i] === 0 || (gradient[i] > 0 ? point[i] <= lower[i] : point[i] >= upper[i]);
    const { remaining, step } = quadraticModel(
      gradient,
      curvature,
      [...point.keys()].filter((i) => !isHeld(i)),
      units,
    );
    const end = (converged: boolean): Minimum => ({ point, value: here.value, converged, steps, remaining });
    if (remaining < tolerance) return end(true);
    if (steps >= mostSteps) return end(false);
    for (;;) {
      const from = point;
      const trial = step(radius).map((change, i) => Math.min(upper[i], Math.max(lower[i], from[i] + change)));
      const moved = trial.map((value, i) => value - from[i]);
      const promised = -moved.reduce(
        (sum, change, i) =>
          sum + change * moved.reduce((slope, other, j) => slope + curvature[i * n + j] * other, gradient[i]),
        0,
      );
      const there = promised > 0 ? evaluate(trial) : undefined;
      const gain = there === undefined || !Number.isFinite(there.value) ? -1 : (here.value - there.value) / promised;
      const length = Math.hypot(...moved.map((change, i) => change * units[i]));
      if (gain < 0.25) radius = Math.min(radius, length || radius) / 3;
      else if (gain > 0.7) radius = Math.max(radius, 2 * length);
      if (gain > 1e-4 && there !== undefined) {
        [point, here] = [trial, there];
        break;
      }
      if (radius < 1e-9) return end(false);
    }
    onStep?.(steps + 1, here.value);
  }
}
