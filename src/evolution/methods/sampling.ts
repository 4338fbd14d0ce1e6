import { MONTE_CARLO_MODES } from '../../../schemas/qcd-names.js';
import { Random } from '../../numerics/random.js';
import { choiceSetting, wholeSetting } from '../../qcd/checks.js';
import { refuseUnknownKeys } from '../../wording.js';

export interface SamplingSettings {
  /** Default `mean-value`. */
  readonly mode?: (typeof MONTE_CARLO_MODES)[number];
  /** For each integral. Default 10000. */
  readonly points?: number;
  /** Default 1. */
  readonly seed?: number;
}

/** Values with one standard deviation each. */
export interface Estimates {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

const KEYS = new Set(['mode', 'points', 'seed']);
const SCANNED = 200;

export function samplingOf(settings: SamplingSettings): Required<SamplingSettings> {
  refuseUnknownKeys(settings, KEYS, 'monteCarlo');
  return {
    mode: choiceSetting('monteCarlo.mode', settings.mode ?? 'mean-value', MONTE_CARLO_MODES),
    points: wholeSetting('monteCarlo.points', settings.points ?? 1e4, 100, 1e9),
    seed: wholeSetting('monteCarlo.seed', settings.seed ?? 1, 0, Number.MAX_SAFE_INTEGER),
  };
}

/** The mean of `count` draws and its error, from the sums of the draws and of their squares. */
export function estimatesOf(sums: Float64Array, squares: Float64Array, count: number): Estimates {
  const values = sums.map((sum) => sum / count);
  return {
    values,
    errors: values.map((mean, k) => Math.sqrt(Math.max(0, squares[k] / count - mean * mean) / (count - 1))),
  };
}

/** Integrals over (0, 1) by plain Monte Carlo. Ghasempour Nesheli, Mirjalili and Yazdanpanah, eqs. 71-74 and 99-a. */
export function sampleIntegrals(
  integrand: (u: number, out: Float64Array) => void,
  size: number,
  { mode, points, seed }: Required<SamplingSettings>,
): Estimates {
  const [values, heights, sums, squares] = [0, 1, 2, 3].map(() => new Float64Array(size));
  for (let p = 0; mode === 'hit-or-miss' && p < SCANNED; p++) {
    integrand((p + 0.5) / SCANNED, values);
    for (let k = 0; k < size; k++) heights[k] = Math.max(heights[k], 1.05 * Math.abs(values[k]));
  }
  const random = new Random(seed);
  for (let p = 0; p < points; p++) {
    integrand(random.uniform(), values);
    const level = random.uniform();
    for (let k = 0; k < size; k++) {
      // A negative hit counts -1. A peak that the scan has missed counts several times, so that nothing is cut off.
      const height = heights[k];
      const draw =
        height > 0 ? Math.sign(values[k]) * height * Math.ceil(Math.abs(values[k]) / height - level) : values[k];
      sums[k] += draw;
      squares[k] += draw * draw;
    }
  }
  return estimatesOf(sums, squares, points);
}
