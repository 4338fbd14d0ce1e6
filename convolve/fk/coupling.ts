import { UnsupportedError } from '../../src/errors.js';
import type { Grid } from '../../src/grid/grid.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { Z_MASS } from '../../src/qcd/z-mass.js';
import { brief } from '../../src/wording.js';

/** Half the usual step of a series of sets. It covers their differences in thresholds and loops. */
const SAME_COUPLING = 5e-4;

/** Refuses a set or an evolution that was made with another αs than the table holds. Any other PDF is a bare input. */
export function checkCoupling({ fk }: Grid, pdf: Pdf): void {
  if (fk === undefined || pdf.theory === undefined) return;
  const own = pdf.alphasQ2(Z_MASS ** 2);
  if (Math.abs(own - fk.alphasAtZ) <= SAME_COUPLING) return;
  throw new UnsupportedError(
    'SETTINGS_MISMATCH',
    `A change of alpha_s is refused: the grid is an FK table with alpha_s(MZ) = ${brief(fk.alphasAtZ)} in its weights, and ` +
      `${pdf.name ?? 'the PDF'} has ${brief(own)}. Make a table with that coupling. To take the densities as a bare input, say so with ignoreCoupling (--ignore-coupling).`,
  );
}
