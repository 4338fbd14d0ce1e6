import type { TensorAxis } from './chebyshev-tensor.js';

/** Coefficients are dropped up to this share of a table's accuracy, were they all to add up. Most are noise, and do not. */
export const NEGLIGIBLE_SHARE = 0.3;

/** The range of one parameter of a table. */
export interface TableRange {
  readonly from: number;
  readonly to: number;
  /** The table interpolates in the logarithm of the parameter. */
  readonly log: boolean;
}

export function axisOf({ from, to, log }: TableRange, count: number): TensorAxis {
  return log ? { low: Math.log(from), high: Math.log(to), count } : { low: from, high: to, count };
}

/** The parameter at a place on its axis. Rounding never takes it out of the range. */
export function valueAt({ from, to, log }: TableRange, place: number): number {
  return Math.min(to, Math.max(from, log ? Math.exp(place) : place));
}
