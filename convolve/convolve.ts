import type { Rebuilt } from '../schemas/results.js';
import { invalidArgument } from '../src/errors.js';
import { checkedGrid } from '../src/grid/create-grid.js';
import type { Grid } from '../src/grid/grid.js';
import type { PdfInput } from '../src/pdf/beams.js';
import { refuseUnknownKeys } from '../src/wording.js';
import { type Convolutions, Folding } from './folding.js';
import { CONVOLVE_ALL_KEYS, CONVOLVE_KEYS, type ConvolveAllOptions, type ConvolveOptions } from './options.js';
import { centreOf, pointsFor } from './scale-points.js';

export type { Convolutions };

/** A value for each bin. `extrapolated` is set if densities or αs came from outside the range of their tables, and `rebuilt` if scale logarithms were. */
export type BinValues = Float64Array & { readonly extrapolated?: true; readonly rebuilt?: Rebuilt };

/**
 * Folds a grid with one PDF for all convolutions, or with a list of one for each. Gives a value for each bin,
 * over the bin's normalisation. The first call makes a plan, which later calls on the same grid reuse.
 */
export function convolve(grid: Grid, pdf: PdfInput, options: ConvolveOptions = {}): BinValues {
  refuseUnknownKeys(options, CONVOLVE_KEYS, 'convolve');
  const folding = new Folding(checkedGrid(grid), [pdf], [centreOf(options)], options);
  folding.run();
  const { values, extrapolated, rebuilt } = folding.result();
  if (rebuilt !== undefined) Object.defineProperty(values, 'rebuilt', { value: rebuilt });
  return extrapolated ? Object.defineProperty(values, 'extrapolated', { value: true }) : values;
}

/** Folds a grid with many members at many scale points. Points that share ξF and ξA share a pass over the weights. */
export function convolveAll(grid: Grid, members: readonly PdfInput[], options: ConvolveAllOptions = {}): Convolutions {
  const folding = startFolding(grid, members, options, 'convolveAll');
  folding.run();
  return folding.result();
}

/** Checks the arguments of `convolveAll`, or of a `caller` that takes the same. */
export function startFolding(
  given: Grid,
  members: readonly PdfInput[],
  options: ConvolveAllOptions,
  caller: string,
): Folding {
  refuseUnknownKeys(options, CONVOLVE_ALL_KEYS, caller);
  if (!Array.isArray(members)) throw invalidArgument(`${caller} needs an array of PDFs, such as set.members().`);
  const grid = checkedGrid(given);
  return new Folding(grid, members, pointsFor(grid.convolutions, options.scales, options), options);
}
