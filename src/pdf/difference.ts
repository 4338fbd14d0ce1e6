import { multiplyMatrices } from '../numerics/product.js';
import {
  COMBINATION_MATRIX,
  COMBINATION_NAMES,
  type ErrorMeasure,
  errorScales,
  MEASURED_UP_TO,
  PARTONS,
  raiseToLargest,
} from './error-measure.js';
import { knotTableOf } from './knot-table.js';
import type { Pdf } from './pdf.js';

/** The measure in which a PDF can be known: that of a tabulated set holds for all that is made from it. */
export function measureOf(pdf: Pdf): ErrorMeasure {
  return pdf.errorMeasure ?? (knotTableOf(pdf) === undefined ? 'each' : 'largest');
}

/** The largest difference of a PDF from an exact one, in that one's measure, on those ascending x that are measured. */
export function relativeDifference(
  pdf: Pick<Pdf, 'xfxQ2'>,
  exact: Pdf,
  allX: readonly number[],
  scales: readonly number[],
): number {
  const x = allX.filter((value) => value <= MEASURED_UP_TO);
  if (x.length === 0) return 0;
  const [wanted, misses] = [0, 1].map(() => new Float64Array(PARTONS.length * x.length));
  let worst = 0;
  for (const q2 of scales) {
    for (let i = 0; i < x.length; i++) {
      for (let p = 0, at = i; p < PARTONS.length; p++, at += x.length) {
        wanted[at] = exact.xfxQ2(PARTONS[p], x[i], q2);
        misses[at] = pdf.xfxQ2(PARTONS[p], x[i], q2) - wanted[at];
      }
    }
    const [values, errors] = [wanted, misses].map((partons) =>
      multiplyMatrices(COMBINATION_MATRIX, partons, COMBINATION_NAMES.length, x.length),
    );
    const sizes = errorScales(values, x.length, x.length, x.length, Math.ceil(x.length / 40));
    if (measureOf(exact) === 'largest') raiseToLargest(sizes, x.length);
    for (let k = 0; k < sizes.length; k++) if (sizes[k] > 0) worst = Math.max(worst, Math.abs(errors[k]) / sizes[k]);
  }
  return worst;
}
