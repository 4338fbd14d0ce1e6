import { invalidArgument } from '../../errors.js';
import { counted, indexRanges, quote } from '../../wording.js';
import { revised } from '../create-grid.js';
import type { DirectSum, Estimate, Filling, Grid, GridHeader } from '../grid.js';

/** [order][bin]: the events over which the weights are an average, if the grid knows them. */
export function eventsOf({ events, provenance: { run }, orders, bins }: GridHeader): GridHeader['events'] {
  return events ?? (run && orders.map(() => bins.map(() => run.events)));
}

/** The record of lost weight outlives an edit, but filling cannot go on. */
export function withoutAxes(filling: Filling | undefined): Filling | undefined {
  return filling && { ...filling, bins: filling.bins.map((bin) => ({ ...bin, axes: [] })) };
}

/** A grid with other weights, bins, orders or channels, and a line in its history. */
export function edited(grid: Grid, step: string, changes: Partial<Grid>): Grid {
  return revised(grid, step, {
    ...changes,
    filling: withoutAxes('filling' in changes ? changes.filling : grid.filling),
  });
}

/** A direct sum in new bins, each a sum of (old bin, factor) pairs. The errors of different bins count as independent. */
export function rebinned(
  sum: DirectSum | undefined,
  rows: readonly (readonly (readonly [number, number])[])[],
): DirectSum | undefined {
  const linear = (values: readonly number[]): number[] =>
    rows.map((row) => row.reduce((total, [bin, factor]) => total + factor * values[bin], 0));
  const estimate = ({ values, errors }: Estimate): Estimate => ({
    values: linear(values),
    errors: rows.map((row) => Math.hypot(...row.map(([bin, factor]) => factor * errors[bin]))),
  });
  return (
    sum && {
      ...sum,
      ...estimate(sum),
      lost: linear(sum.lost),
      terms: sum.terms.map((term) => ({ ...term, ...estimate(term) })),
    }
  );
}

/** After a change that keeps the results but not their split by order and channel. */
export function withoutTerms(sum: DirectSum | undefined): DirectSum | undefined {
  return sum && { ...sum, terms: [] };
}

export function checkFactors(factors: ArrayLike<number>, count: number, noun: string): number[] {
  const list = Array.from(factors ?? []);
  if (list.length !== count)
    throw invalidArgument(
      `The grid has ${counted(count, noun)}, but ${list.length} numbers are given. Give one for each.`,
    );
  const bad = list.findIndex((factor) => !Number.isFinite(factor));
  if (bad >= 0) throw invalidArgument(`The number for ${noun} ${bad} is ${quote(list[bad])}. It must be finite.`);
  return list;
}

/** The indices that are left, ascending. */
export function remaining(deleted: readonly number[], count: number, noun: string): number[] {
  const gone = new Set(deleted);
  const kept = Array.from({ length: count }, (_, index) => index).filter((index) => !gone.has(index));
  if (kept.length === 0) throw invalidArgument(`This would delete every ${noun} of the grid. Keep at least one.`);
  return kept;
}

/** As in `bins 0-3, 7`. */
export function named(noun: string, indices: readonly number[]): string {
  return `${noun}${indices.length === 1 ? '' : 's'} ${indexRanges(indices)}`;
}
