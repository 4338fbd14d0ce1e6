import type { Closure } from '../schemas/results.js';
import { InputError } from '../src/errors.js';
import { checkedGrid } from '../src/grid/create-grid.js';
import type { Grid } from '../src/grid/grid.js';
import { assignBeams, beamNames, type PdfInput } from '../src/pdf/beams.js';
import { emitWarning, type Warning } from '../src/warnings.js';
import { brief, indexRanges, refuseUnknownKeys } from '../src/wording.js';
import { convolveAll } from './convolve.js';
import type { ConvolveOptions } from './options.js';

/** A grid further than this from its direct sum draws a warning. */
const GOOD_ENOUGH = 1e-4;

/** Folds a filled grid with the PDF of its direct sum. The two share their events, so they differ by interpolation alone. */
export function compareWithDirectSum(
  given: Grid,
  pdf: PdfInput,
  options: Pick<ConvolveOptions, 'onWarning'> = {},
): Closure {
  refuseUnknownKeys(options, new Set(['onWarning']), 'compareWithDirectSum');
  const grid = checkedGrid(given);
  const { directSum } = grid;
  const name = beamNames(assignBeams(grid.convolutions, pdf));
  if (directSum?.pdf !== name) {
    const problem = directSum
      ? `The direct sum was taken with ${directSum.pdf}, not ${name}. Give that PDF.`
      : 'The grid has no direct sum. Fill it with a reference PDF.';
    throw new InputError('SETTINGS_MISMATCH', problem);
  }
  const { onWarning = emitWarning } = options;
  const { values, warnings: found } = convolveAll(grid, [pdf], { onWarning });
  const bins = grid.bins.map(({ limits }, index) => {
    const [value, direct] = [values[index], directSum.values[index]];
    return {
      index,
      limits: limits.map(([low, high]): [number, number] => [low, high]),
      value,
      directSum: direct,
      statisticalError: directSum.errors[index],
      relativeDifference: value === direct ? 0 : (value - direct) / Math.abs(direct || value),
      lostFills: grid.filling?.bins[index].lostFills ?? 0,
    };
  });
  const warnings: Warning[] = [...found];
  const poor = bins.filter(({ relativeDifference }) => Math.abs(relativeDifference) > GOOD_ENOUGH);
  if (poor.length > 0) {
    const worst = brief(
      poor.reduce((most, bin) => Math.max(most, Math.abs(bin.relativeDifference)), 0),
      2,
    );
    const message =
      `The grid differs from its direct sum by up to ${worst} in bin ${indexRanges(poor.map(({ index }) => index))}. ` +
      'Fill it with more nodes or a higher order.';
    warnings.push({ code: 'INTERPOLATION_ERROR', message });
    onWarning(warnings[warnings.length - 1]);
  }
  return { bins, dimensions: [...grid.labels.dimensions], quantity: grid.labels.value, pdf: name, warnings };
}
