import type { ErrorMethod, Observable } from '../../../schemas/bbn-names.js';
import type { BbnErrors } from '../../../schemas/bbn-results.js';
import { named } from '../observables.js';
import type { Response } from './response.js';

/** Errors whose covariance is the sum of the outer products of relative shifts, given as [shift][observable]. */
export function errorsOfShifts(
  method: ErrorMethod,
  observables: readonly Observable[],
  values: ArrayLike<number>,
  shifts: Float64Array,
): BbnErrors {
  const width = observables.length;
  const covariance = observables.map((_, i) =>
    observables.map((_, j) => {
      let sum = 0;
      for (let at = 0; at < shifts.length; at += width) sum += shifts[at + i] * shifts[at + j];
      return sum * (values[i] * values[j]);
    }),
  );
  const sigma = covariance.map((row, i) => Math.sqrt(row[i]));
  const correlation = covariance.map((row, i) =>
    row.map((entry, j) => (i === j ? 1 : entry && entry / (sigma[i] * sigma[j]))),
  );
  return { method, sigma: named(observables, sigma), observables: [...observables], covariance, correlation };
}

/** Section 3.3 of Arbey et al. (2020): one upward shift for each source. */
export function errorsOfResponse(
  method: ErrorMethod,
  observables: readonly Observable[],
  values: ArrayLike<number>,
  { sources, shifts, sensitivities }: Response,
): BbnErrors {
  const row = (all: Float64Array, k: number): BbnErrors['sigma'] =>
    named(observables, all.subarray(k * observables.length));
  const budget = sources.map((name, k) => ({ name, shift: row(shifts, k), sensitivity: row(sensitivities, k) }));
  return { ...errorsOfShifts(method, observables, values, shifts), budget };
}
