import { invalidArgument, UnsupportedError } from '../src/errors.js';
import { checkedGrid } from '../src/grid/create-grid.js';
import type { Grid } from '../src/grid/grid.js';
import { isIndex } from '../src/grid/soundness.js';
import type { Backend } from '../src/kernels/workspace.js';
import { assignBeams, type Beams, type PdfInput } from '../src/pdf/beams.js';
import { emitWarning, type Warning } from '../src/warnings.js';
import { quote, refuseUnknownKeys } from '../src/wording.js';
import { CONVOLVE_ALL_KEYS, CONVOLVE_KEYS, type ConvolveAllOptions, type ConvolveOptions } from './options.js';
import { type Prepared, preparedFor } from './plan-cache.js';
import { RangeCheck } from './range-check.js';
import type { Job } from './run/runner.js';
import { centreOf, type ScalePoint, scalePoints } from './scale-points.js';
import type { Part } from './selection.js';

/** A value for each bin. `extrapolated` is set if densities or αs came from outside the range of their tables. */
export type BinValues = Float64Array & { readonly extrapolated?: true };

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
  const ranges = new RangeCheck(grid, points);
  // Members nearly always share one plan; it differs only where they pair their PDFs with the beams differently.
  const groups = new Map<Prepared, Job[]>();
  let prepared: Prepared | undefined;
  let outputs = 0;
  for (let member = 0; member < members.length; member++) {
    const beams = assignBeams(grid.convolutions, members[member]);
    checkFolding(grid, beams, options);
    prepared = preparedFor(grid, beams, options);
    outputs = prepared.selection.parts.length * prepared.selection.bins.length;
    const coupling = beams.sources[beams.sourceOf[alphasFrom]];
    const job = { sources: beams.sources, coupling, offset: member * points.length * outputs };
    groups.get(prepared)?.push(job) ?? groups.set(prepared, [job]);
    ranges.add(prepared.runner.plan.extents, beams, coupling);
  }
  if (prepared === undefined) throw invalidArgument('The list of members is empty. Give at least one PDF.');

  const found = new Set(prepared.warnings);
  for (const point of points) prepared.rules.check(point, found);
  const values = new Float64Array(members.length * points.length * outputs);
  for (const [{ runner }, jobs] of groups) runner.run(jobs, points, outputs, values);
  const { divisors, parts, bins } = prepared.selection;
  for (let start = 0; start < values.length; start += divisors.length) {
    for (let bin = 0; bin < divisors.length; bin++) values[start + bin] /= divisors[bin];
  }
  const warnings = [...ranges.warnings.values(), ...found];
  for (const warning of warnings) onWarning(warning);
  const { backend } = prepared.runner.plan.workspace;
  return {
    values,
    members: members.length,
    points,
    parts,
    bins,
    backend,
    extrapolated: ranges.warnings.size > 0,
    warnings,
  };
}

/**
 * Folds a grid with one PDF for all convolutions, or with a list of one for each. Gives a value for each bin,
 * over the bin's normalisation. The first call makes a plan, which later calls on the same grid reuse.
 */
export function convolve(grid: Grid, pdf: PdfInput, options: ConvolveOptions = {}): BinValues {
  refuseUnknownKeys(options, CONVOLVE_KEYS, 'convolve');
  const { values, extrapolated } = fold(grid, [pdf], [centreOf(options)], options);
  return extrapolated ? Object.defineProperty(values, 'extrapolated', { value: true }) : values;
}

/** Folds a grid with many members at many scale points. Points that share ξF and ξA share a pass over the weights. */
export function convolveAll(grid: Grid, members: readonly PdfInput[], options: ConvolveAllOptions = {}): Convolutions {
  refuseUnknownKeys(options, CONVOLVE_ALL_KEYS, 'convolveAll');
  if (!Array.isArray(members)) throw invalidArgument('convolveAll needs an array of PDFs, such as set.members().');
  return fold(grid, members, scalePoints(options.scales, options), options);
}
