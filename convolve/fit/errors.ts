import { symmetricEigen } from '../../src/numerics/eigen.js';

/** The errors of a fit from half its Hessian. */
export interface HessianErrors {
  /** [eigenvector][free parameter]: the steps that raise χ² by the square of the tolerance. */
  readonly steps: readonly Float64Array[];
  /** The parameters that make up a direction which the data do not fix. There are then no steps. */
  readonly flat: readonly number[];
}

const FLAT = 1e-11;

/** Each parameter is first scaled by its own curvature, so that its unit does not matter. `held` ones get no error. */
export function hessianErrors(curvature: Float64Array, held: readonly boolean[], tolerance: number): HessianErrors {
  const n = held.length;
  const moving = [...held.keys()].filter((k) => !held[k]);
  const m = moving.length;
  const units = moving.map((k) => Math.sqrt(Math.max(0, curvature[k * (n + 1)])));
  const unfelt = moving.filter((_, a) => !(units[a] > 0));
  if (m === 0 || unfelt.length > 0) return { steps: [], flat: unfelt };
  const { values, vectors } = symmetricEigen(
    moving.flatMap((i, a) => moving.map((j, b) => curvature[i * n + j] / (units[a] * units[b]))),
    m,
  );
  if (values[0] < FLAT) return { steps: [], flat: moving.filter((_, a) => Math.abs(vectors[a]) > 0.1) };
  const steps = Array.from(values, (value, e) => {
    const step = new Float64Array(n);
    const own = vectors.subarray(e * m, (e + 1) * m);
    // The sign of an eigenvector is free. This makes its largest entry positive.
    const sign = Math.sign(own.reduce((largest, entry) => (Math.abs(entry) > Math.abs(largest) ? entry : largest)));
    for (const [a, k] of moving.entries()) step[k] = (sign * tolerance * own[a]) / (units[a] * Math.sqrt(value));
    return step;
  });
  return { steps, flat: [] };
}

/** Vectors whose outer products add up to the covariance of some replicas. */
export function replicaDeviations(changes: readonly ArrayLike<number>[]): Float64Array[] {
  if (changes.length < 2) return [];
  const mean = Float64Array.from(
    changes[0],
    (_, i) => changes.reduce((sum, change) => sum + change[i], 0) / changes.length,
  );
  return changes.map((change) => mean.map((centre, i) => (change[i] - centre) / Math.sqrt(changes.length - 1)));
}

export function covarianceOf(deviations: readonly Float64Array[]): number[][] | undefined {
  const places = [...(deviations[0]?.keys() ?? [])];
  return places.length === 0
    ? undefined
    : places.map((i) => places.map((j) => deviations.reduce((sum, own) => sum + own[i] * own[j], 0)));
}
