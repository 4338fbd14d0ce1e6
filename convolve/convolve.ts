import type { Rebuilt } from '../schemas/results.js';
import { invalidArgument, UnsupportedError } from '../src/errors.js';
import { checkedGrid } from '../src/grid/create-grid.js';
import type { Grid } from '../src/grid/grid.js';
import { isIndex } from '../src/grid/soundness.js';
import type { Backend } from '../src/kernels/workspace.js';
import { assignBeams, type Beams, type PdfInput } from '../src/pdf/beams.js';
import { emitWarning, type Warning } from '../src/warnings.js';
import { quote, refuseUnknownKeys } from '../src/wording.js';
import { checkCoupling } from './fk/coupling.js';
import { normalise } from './normalise.js';
import { CONVOLVE_ALL_KEYS, CONVOLVE_KEYS, type ConvolveAllOptions, type ConvolveOptions } from './options.js';
import { preparedFor } from './plan-cache.js';
import type { Prepared, Service } from './prepared.js';
import { RangeCheck } from './range-check.js';
import type { Job } from './run/runner.js';
import { chooseScales } from './scale-choice.js';
import { centreOf, pointsFor, type ScalePoint } from './scale-points.js';
import type { Part } from './selection.js';

/** A value for each bin. `extrapolated` is set if densities or αs came from outside the range of their tables, and `rebuilt` if scale logarithms were. */
export type BinValues = Float64Array & { readonly extrapolated?: true; readonly rebuilt?: Rebuilt };

export interface Convolutions {
  /** [member][scale point][bin], or with `by` [member][scale point][part][bin]. */
  readonly values: Float64Array;
  readonly members: number;
  readonly points: readonly ScalePoint[];
  /** The order or channel of each part; without `by`, one empty part. */
  readonly parts: readonly Part[];
  /** The index in the grid of each bin of the result. */
  readonly bins: readonly number[];
  readonly backend: Backend;
  readonly extrapolated: boolean;
  /** The scale logarithms that the grid lacks and that were rebuilt, if any. */
  readonly rebuilt?: Rebuilt;
  readonly warnings: readonly Warning[];
}

function checkFolding(grid: Grid, { sourceOf }: Beams, options: ConvolveOptions): void {
  if (!grid.folded || sourceOf.length < 2 || sourceOf[0] === sourceOf[1] || options.assumeUnfolded) return;
  throw new UnsupportedError(
    'FOLDED_GRID',
    'The grid is folded: mirror channels were added together, so two different PDFs would give a wrong number. ' +
      'Give one PDF for both beams or take an unfolded grid. If you know that it is not folded, say so with assumeUnfolded (--assume-unfolded).',
  );
}

function fold(
  given: Grid,
  members: readonly PdfInput[],
  points: readonly ScalePoint[],
  options: ConvolveAllOptions,
): Convolutions {
  const grid = checkedGrid(given);
  const { alphasFrom = 0, onWarning = emitWarning } = options;
  if (!isIndex(alphasFrom, grid.convolutions.length)) {
    throw invalidArgument(
      `alphasFrom is ${quote(alphasFrom)}, but the convolutions are 0 to ${grid.convolutions.length - 1}.`,
    );
  }
  if (options.normalised) {
    const result = fold(grid, members, points, { ...options, normalised: false });
    const whole = options.bins === undefined && options.by === undefined;
    const all = whole
      ? result
      : fold(grid, members, points, { ...options, normalised: false, bins: undefined, by: undefined });
    return { ...result, values: normalise(grid, result, all.values) };
  }
  const scales = chooseScales(grid, options);
  const ranges = new RangeCheck(grid, points);
  const found = new Set<Warning>();
  // Members nearly always share one plan; it differs only where they pair their PDFs with the beams differently.
  const groups = new Map<Prepared, Service & { jobs: Job[] }>();
  let rebuilt: Rebuilt | undefined;
  let prepared: Prepared | undefined;
  let outputs = 0;
  for (let member = 0; member < members.length; member++) {
    const beams = assignBeams(grid.convolutions, members[member]);
    checkFolding(grid, beams, options);
    prepared = preparedFor(grid, beams, scales, options);
    outputs = prepared.selection.parts.length * prepared.selection.bins.length;
    const group = groups.get(prepared) ?? { ...prepared.serve(points, found), jobs: [] };
    rebuilt = group.rebuilt;
    groups.set(prepared, group);
    const coupling = beams.sources[beams.sourceOf[alphasFrom]];
    group.jobs.push({ sources: beams.sources, coupling, offset: member * points.length * outputs });
    if (!options.ignoreCoupling) checkCoupling(grid, coupling, found);
    for (const { runner } of group.assignments) ranges.add(runner.plan.extents, beams, coupling);
  }
  if (prepared === undefined) throw invalidArgument('The list of members is empty. Give at least one PDF.');

  const values = new Float64Array(members.length * points.length * outputs);
  for (const { assignments, jobs } of groups.values())
    for (const { runner, indices } of assignments) runner.run(jobs, points, indices, outputs, values);
  const { divisors, parts, bins } = prepared.selection;
  for (let start = 0; start < values.length; start += divisors.length) {
    for (let bin = 0; bin < divisors.length; bin++) values[start + bin] /= divisors[bin];
  }
  const warnings = [...ranges.warnings.values(), ...found];
  for (const warning of warnings) onWarning(warning);
  return {
    values,
    members: members.length,
    points,
    parts,
    bins,
    backend: prepared.backend,
    extrapolated: ranges.warnings.size > 0,
    ...(rebuilt && { rebuilt }),
    warnings,
  };
}

/**
 * Folds a grid with one PDF for all convolutions, or with a list of one for each. Gives a value for each bin,
 * over the bin's normalisation. The first call makes a plan, which later calls on the same grid reuse.
 */
export function convolve(grid: Grid, pdf: PdfInput, options: ConvolveOptions = {}): BinValues {
  refuseUnknownKeys(options, CONVOLVE_KEYS, 'convolve');
  const { values, extrapolated, rebuilt } = fold(grid, [pdf], [centreOf(options)], options);
  if (rebuilt !== undefined) Object.defineProperty(values, 'rebuilt', { value: rebuilt });
  return extrapolated ? Object.defineProperty(values, 'extrapolated', { value: true }) : values;
}

/** Folds a grid with many members at many scale points. Points that share ξF and ξA share a pass over the weights. */
export function convolveAll(grid: Grid, members: readonly PdfInput[], options: ConvolveAllOptions = {}): Convolutions {
  refuseUnknownKeys(options, CONVOLVE_ALL_KEYS, 'convolveAll');
  if (!Array.isArray(members)) throw invalidArgument('convolveAll needs an array of PDFs, such as set.members().');
  return fold(grid, members, pointsFor(checkedGrid(grid).convolutions, options.scales, options), options);
}
