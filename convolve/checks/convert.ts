import type { Check } from '../../schemas/checks.js';
import { InputError } from '../../src/errors.js';
import { type ReadOptions, readGrid } from '../../src/formats/read-grid.js';
import { type WriteGridOptions, writeChecked } from '../../src/formats/write-grid.js';
import type { Grid } from '../../src/grid/grid.js';
import type { PdfInput } from '../../src/pdf/beams.js';
import { refuseUnknownKeys } from '../../src/wording.js';
import { usualPoints } from '../usual-points.js';
import { checkTolerances, type Tolerances } from './comparison.js';
import { pdfsFor } from './pdfs.js';
import { asOneCheck, compareSnapshots, takeSnapshot } from './snapshot.js';

export interface ConvertOptions extends ReadOptions, WriteGridOptions, Tolerances {
  /** For the check. Default: the probes. */
  readonly pdf?: PdfInput;
}

export interface Conversion {
  /** As it was read back from the new file. */
  readonly grid: Grid;
  readonly check: Check;
}

/**
 * Writes a grid in another format, reads it back, and compares the results of the two by bin, order and channel.
 * If they differ by more than the tolerance, it throws `CHECK_FAILED` and leaves the output as it was.
 */
export async function convertGrid(input: string, output: string, options: ConvertOptions = {}): Promise<Conversion> {
  refuseUnknownKeys(
    options,
    new Set(['beams', 'onWarning', 'overwrite', 'long', 'rtol', 'atol', 'pdf']),
    'convertGrid',
  );
  const { beams, onWarning, overwrite, long, pdf } = options;
  const tolerances = checkTolerances(options);
  const source = await readGrid(input, { beams, onWarning });
  let conversion: Conversion | undefined;
  await writeChecked(source, output, { overwrite, long, onWarning }, (grid) => {
    // A format without tables for single values of xiF keeps that for 1.
    const [had, has] = [source, grid].map(({ orders }) => orders.some(({ onlyAtXiF }) => onlyAtXiF !== undefined));
    const points = usualPoints(source, grid).filter(({ xiF }) => xiF === 1 || had === has);
    const [before, after] = [source, grid].map((side) => takeSnapshot(side, pdfsFor(pdf, source, grid), points));
    // The writer has warned of the orders that its format cannot hold, so only the bins must all be there.
    const { results } = compareSnapshots(before, after, { names: [input, output], tolerances });
    const { structure } = compareSnapshots(before, after, {
      names: [input, output],
      tolerances,
      ignore: ['orders', 'channels'],
    });
    const check = asOneCheck('conversion', structure, results);
    if (check.status === 'failed')
      throw new InputError(
        'CHECK_FAILED',
        `${output} is not written, since its results would differ from those of ${input}: ${[check.message, check.details?.[0] ?? []].flat().join('. Worst: ')}.`,
      );
    conversion = { grid, check };
  });
  return conversion as Conversion;
}
