import { GridfoldError, invalidArgument, UnsupportedError } from '../../src/errors.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { errorShifts, type UncertaintyOptions } from '../../src/pdf/uncertainty.js';
import type { WarningHandler } from '../../src/warnings.js';
import type { ScalePoint } from '../scale-points.js';
import type { ScanOptions } from './options.js';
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

/** Whether a set has error members, and all of them are installed. Many people keep only member 0 of a large set. */
export function hasErrorMembers(set: PdfSet): boolean {
  try {
    return set.members().length > 1;
  } catch (error) {
    if (error instanceof GridfoldError && error.code === 'MEMBER_NOT_FOUND') return false;
    throw error;
  }
}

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

function statesErrorType(set: PdfSet): boolean {
  try {
    return set.errors.size > 1;
  } catch (error) {
    if (error instanceof GridfoldError) return false;
    throw error;
  }
}

/** Each set that `isVaried` is varied by itself, in all the convolutions that it serves. Their errors add in quadrature. */
function pdfErrorsOf(
  study: Study,
  set: PdfSet,
  centre: ScalePoint,
  options: UncertaintyOptions,
  isVaried: (set: PdfSet) => boolean,
): PdfErrors {
  const sets = [set, ...study.fixedSets];
  const uncertain = sets.filter((own, k) => isVaried(own) && sets.findIndex(({ name }) => name === own.name) === k);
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

/**
 * The errors of each set. Where sets are compared they come unasked, as far as the members are installed. A set without
 * error members gives none, which is an error only if errors were asked for and no set has any.
 */
export function allPdfErrors(
  study: Study,
  sets: readonly PdfSet[],
  centre: ScalePoint,
  wish: ScanOptions['pdfErrors'],
  onWarning: WarningHandler,
): PdfErrors[] {
  if (!(wish ?? sets.length > 1)) return sets.map(() => ({}));
  const involved = [...new Set([...sets, ...study.fixedSets])];
  const lacking = involved.filter((set) => (wish ? set.size === 1 : !hasErrorMembers(set) || !statesErrorType(set)));
  const names = lacking.map(({ name }) => name).join(', ');
  if (wish && lacking.length === involved.length)
    throw new UnsupportedError(
      'UNSUPPORTED',
      `There are no error members in ${names}. Take another set, or leave the PDF errors out.`,
    );
  if (lacking.length > 0 && lacking.length < involved.length)
    onWarning({
      code: 'IGNORED_CONTENT',
      message: `The error members of ${names} are missing, so no PDF error is counted there.`,
    });
  const options = typeof wish === 'object' ? wish : {};
  return sets.map((set) => pdfErrorsOf(study, set, centre, options, (own) => !lacking.includes(own)));
}
