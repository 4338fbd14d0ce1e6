import type { ErrorMethod } from '../../../schemas/bbn-names.js';
import type { BbnErrors } from '../../../schemas/bbn-results.js';
import { Random } from '../../numerics/random.js';
import { memoised } from '../memo.js';
import type { Model } from '../model.js';
import { named } from '../observables.js';
import { scaleRate } from '../rate-names.js';
import { errorsOfResponse, errorsOfShifts } from './covariance.js';
import { responseOf } from './response.js';
import { MOST_FACTOR, type Stage, Variations } from './variations.js';

export interface ErrorOptions {
  /** Default `none`. */
  readonly errors?: ErrorMethod;
  /** Of `monte-carlo`. Defaults 1000 and 1. */
  readonly draws?: number;
  readonly seed?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** Errors need fewer digits than values, and differences on shared steps are far better than the tolerance. */
export const ERROR_TOLERANCE = 1e-4;
const DRAW_TOLERANCE = 1e-3;

/** Every rate at its upper error, and every rate at its lower one. The lifetime stays. */
function highAndLow(model: Model, values: Float64Array): BbnErrors {
  const { observables } = model.observer;
  const variations = new Variations(model, model.settings.tolerance);
  const [high, low] = ([1, -1] as const).map((sign) =>
    variations.solve((k, stage) => {
      for (let rate = 0; rate < variations.rates; rate++) scaleRate(k, rate, variations.bound(rate, stage, sign));
    }, true),
  );
  const shifts = new Float64Array(values.length ** 2);
  for (const [j, value] of values.entries())
    shifts[j * (values.length + 1)] = value && (high[j] - low[j]) / (2 * value);
  const errors = errorsOfShifts('high-low', observables, values, shifts);
  return { ...errors, high: named(observables, high), low: named(observables, low) };
}

/** Each rate is log-normal, with its own width on each side; the lifetime is normal. */
function monteCarlo(
  model: Model,
  values: Float64Array,
  { draws = 1000, seed = 1, onProgress }: ErrorOptions,
): BbnErrors {
  const variations = new Variations(model, DRAW_TOLERANCE);
  const { rates } = variations;
  const { lifetime, lifetimeError } = model.settings;
  const width = values.length;
  const widthsAt = memoised((stage: Stage) => {
    const widths = new Float64Array(2 * rates);
    for (let k = 0; k < widths.length; k++) {
      widths[k] = Math.min(Math.log(MOST_FACTOR), Math.abs(Math.log(variations.bound(k >> 1, stage, k & 1 ? -1 : 1))));
    }
    return widths;
  });
  const samples = new Float64Array(draws * width);
  const mean = new Float64Array(width);
  for (let draw = 0; draw < draws; draw++) {
    const random = new Random(seed, draw);
    const life = Math.abs(1 + (random.gaussian() * lifetimeError) / lifetime);
    const pulls = Float64Array.from({ length: rates }, () => random.gaussian());
    const drawn = variations.solve((k, stage) => {
      const widths = widthsAt(stage);
      for (let rate = 0; rate < rates; rate++) {
        const factor = Math.exp(pulls[rate] * widths[2 * rate + (pulls[rate] < 0 ? 1 : 0)]);
        scaleRate(k, rate, rate < 2 ? factor / life : factor);
      }
    });
    for (let j = 0; j < width; j++) {
      samples[draw * width + j] = variations.values[j] && drawn[j] / variations.values[j];
      mean[j] += samples[draw * width + j] / draws;
    }
    onProgress?.(draw + 1, draws);
  }
  const shifts = samples.map((sample, k) => (sample - mean[k % width]) / Math.sqrt(draws - 1));
  const { observables } = model.observer;
  const means = mean.map((ratio, j) => ratio * values[j]);
  return { ...errorsOfShifts('monte-carlo', observables, values, shifts), mean: named(observables, means) };
}

/** The errors of the central `values` of a model, from those of its rates and of the lifetime. */
export function estimateErrors(model: Model, values: Float64Array, options: ErrorOptions): BbnErrors | undefined {
  const { errors: method = 'none' } = options;
  if (method === 'none') return undefined;
  if (method === 'high-low') return highAndLow(model, values);
  if (method === 'monte-carlo') return monteCarlo(model, values, options);
  const response = responseOf(new Variations(model, ERROR_TOLERANCE), method === 'covariance');
  return errorsOfResponse(method, model.observer.observables, values, response);
}
