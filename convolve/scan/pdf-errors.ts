import { invalidArgument } from '../../src/errors.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { errorShifts, type UncertaintyOptions } from '../../src/pdf/uncertainty.js';
import type { ScalePoint } from '../scale-points.js';
import { inQuadrature, type Spread } from './spread.js';
import type { MemberChoice, Study } from './study.js';

export interface PdfErrors {
  /** From the set under study and from the fixed ones. */
  readonly all?: Spread;
  /** From the set under study alone. */
  readonly own?: Spread;
  readonly confidenceLevel?: number;
}

export const centralOf =
  (set: PdfSet): MemberChoice =>
  (fixed) =>
    (fixed ?? set).member();

/** The error of some quantities, from a row of them for each member of a set. */
export function spreadOver(
  set: PdfSet,
  rows: readonly Float64Array[],
  options: UncertaintyOptions,
): Spread & { confidenceLevel: number } {
  const columns = Array.from(rows[0], (_, k) => rows.map((row) => row[k]));
  const errors = columns.map((values) => set.uncertainty(values, options));
  const terms = columns.map((values) => errorShifts(set.errors, values, options));
  return {
    plus: Float64Array.from(errors, ({ plus }) => plus),
    minus: Float64Array.from(errors, ({ minus }) => minus),
    shifts: terms[0].map((_, t) => Float64Array.from(terms, (own) => own[t])),
    confidenceLevel: errors[0].confidenceLevel,
  };
}

/** Each set is varied by itself, in all the convolutions that it serves. The errors of different sets add in quadrature. */
export function pdfErrorsOf(study: Study, set: PdfSet, centre: ScalePoint, options: UncertaintyOptions): PdfErrors {
  const sets = [set, ...study.grids.flatMap(({ fixed }) => fixed.filter((own) => own !== undefined))];
  const uncertain = sets.filter((own, k) => own.size > 1 && sets.findIndex(({ name }) => name === own.name) === k);
  const spreads = uncertain.map((varied) => {
    const members = Array.from(
      { length: varied.errors.size },
      (_, member): MemberChoice =>
        (fixed) => {
          const serving = fixed ?? set;
          return serving.member(serving.name === varied.name ? member : undefined);
        },
    );
    return spreadOver(
      varied,
      study.inputs(members, () => centre).map((inputs) => study.row(inputs)),
      options,
    );
  });
  const confidenceLevel = spreads[0]?.confidenceLevel;
  if (spreads.some((spread) => spread.confidenceLevel !== confidenceLevel))
    throw invalidArgument(
      'The sets have different native confidence levels, so their errors cannot be added. Ask for one level.',
    );
  return { all: inQuadrature(spreads), own: uncertain[0] === set ? spreads[0] : undefined, confidenceLevel };
}
