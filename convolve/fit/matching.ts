import { InputError, SettingError } from '../../src/errors.js';
import type { Grid } from '../../src/grid/grid.js';
import { brief } from '../../src/wording.js';
import type { DataSet } from './data-set.js';

export interface MatchOptions {
  /** Whether the measured values are divided by the widths of their bins. It must be said, unless all are points. */
  readonly dividedByWidth?: boolean;
  /** The first and the last of the grid's bins that may serve. */
  readonly gridBins?: readonly [number, number];
  /** With a factor, the units are the caller's matter. */
  readonly factor?: number;
}

/** For each point, its bin of the grid, and the factor from that bin's value to the measured quantity. */
export interface Match {
  readonly bins: readonly number[];
  readonly factors: Float64Array;
}

const BARNS: Readonly<Record<string, number>> = {
  mb: 1e9,
  ub: 1e6,
  mub: 1e6,
  μb: 1e6,
  nb: 1e3,
  pb: 1,
  fb: 1e-3,
  ab: 1e-6,
};

/** A cross section's unit as its size in pb and its power of 1/GeV. */
function parseUnit(text: string): [number, number] | undefined {
  const [, barn, perGeV, power = '1'] =
    /^(\p{L}+)(\/gev(?:\^|\*\*)?(\d)?)?$/u.exec(text.toLowerCase().replace(/[\s${}]|\\(?:mathrm|rm|text)|\\/g, '')) ??
    [];
  return Object.hasOwn(BARNS, barn) ? [BARNS[barn], perGeV ? Number(power) : 0] : undefined;
}

function checkUnits({ name, quantity }: DataSet, grid: Grid, divided: boolean): void {
  const [measured, predicted] = [parseUnit(quantity.unit), parseUnit(grid.labels.value.unit)];
  if (measured === undefined || predicted === undefined) return;
  const wrongPower = divided ? measured[1] !== predicted[1] : measured[1] > 0 && measured[1] >= predicted[1];
  if (measured[0] === predicted[0] && !wrongPower) return;
  const remedy = wrongPower
    ? 'Check dividedByWidth, or give a factor'
    : `Give the factor ${brief(measured[0] / predicted[0])}`;
  throw new InputError(
    'INVALID_DATA',
    `${name} is in ${quantity.unit}, but its grid is in ${grid.labels.value.unit}. ${remedy}.`,
  );
}

/** Each way to give `count` variables distinct dimensions, the plain one first. */
function assignments(count: number, dimensions: readonly number[]): number[][] {
  if (count === 0) return [[]];
  return dimensions.flatMap((first) =>
    assignments(
      count - 1,
      dimensions.filter((other) => other !== first),
    ).map((rest) => [first, ...rest]),
  );
}

/** Tables print limits to about four digits. */
const same = (a: number, b: number): boolean => Math.abs(a - b) <= 2e-4 * Math.max(Math.abs(a), Math.abs(b)) + 1e-14;

/** Finds each point's bin by its limits. */
export function matchBins(data: DataSet, grid: Grid, { dividedByWidth, gridBins, factor }: MatchOptions = {}): Match {
  const { name, limits, variables } = data;
  const hasWidths = limits.some((point) => point.some(([low, high]) => high > low));
  if (hasWidths && dividedByWidth === undefined)
    throw new SettingError(
      ['dividedByWidth'],
      `is missing: say whether the values of ${name} are divided by the widths of their bins`,
    );
  if (factor === undefined) checkUnits(data, grid, dividedByWidth ?? true);
  const candidates = [...grid.bins.keys()].filter(
    (bin) => gridBins === undefined || (bin >= gridBins[0] && bin <= gridBins[1]),
  );
  const dimensions = [...grid.bins[0].limits.keys()];
  if (variables.length > dimensions.length)
    throw new InputError(
      'GRID_MISMATCH',
      `${name} has ${variables.length} variables, but the bins of its grid have ${dimensions.length}.`,
    );
  const found = (order: readonly number[], point: (typeof limits)[number]): number[] =>
    candidates.filter((bin) =>
      point.every((ends, d) => ends.every((end, k) => same(end, grid.bins[bin].limits[order[d]][k]))),
    );
  const attempts = assignments(variables.length, dimensions).map((order) => {
    const failed = limits.findIndex((point) => found(order, point).length !== 1);
    return { order, failed: failed < 0 ? Infinity : failed };
  });
  const { order, failed } = attempts.reduce((best, attempt) => (attempt.failed > best.failed ? attempt : best));
  if (failed < Infinity) {
    const shown = (ends: readonly (readonly number[])[]): string =>
      ends.map(([low, high]) => (low === high ? `${low}` : `${low} to ${high}`)).join(', ');
    const several = found(order, limits[failed]);
    const nearby = grid.bins[candidates[Math.min(failed, candidates.length - 1)]];
    const problem =
      several.length > 1
        ? `the bins ${several.slice(0, 4).join(', ')} of its grid all have these limits. Choose among them with gridBins`
        : `its grid has no such bin${nearby ? `; in that place it has ${shown(nearby.limits)}` : ''}`;
    throw new InputError(
      'GRID_MISMATCH',
      `Point ${failed + 1} of ${name} lies at ${shown(limits[failed])}, but ${problem}.`,
    );
  }
  const bins = limits.map((point) => found(order, point)[0]);
  const factors = Float64Array.from(bins, (bin, i) => {
    const { normalisation } = grid.bins[bin];
    if (dividedByWidth === false) return normalisation;
    // A grid that holds whole bins is divided here.
    return normalisation === 1 ? 1 / limits[i].reduce((width, [low, high]) => width * (high - low || 1), 1) : 1;
  });
  return { bins, factors };
}
