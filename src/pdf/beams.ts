import { InputError, invalidArgument } from '../errors.js';
import type { Convolution } from '../grid/grid.js';
import { counted, quote } from '../wording.js';
import { knotTableOf } from './knot-table.js';
import type { Pdf } from './pdf.js';

/** One PDF for all convolutions, or one for each. */
export type PdfInput = Pdf | readonly Pdf[];

/** All that a plan knows of the PDFs. */
export interface BeamPattern {
  /** For each convolution, the place of its PDF among the distinct ones. */
  readonly sourceOf: readonly number[];
  /** For each convolution, whether the PDF describes the antiparticle of its hadron. */
  readonly conjugate: readonly boolean[];
  /** For each distinct PDF, the partons that it is known to lack. */
  readonly absent: readonly (readonly number[])[];
}

/** Which PDF serves which convolution. */
export interface Beams extends BeamPattern {
  /** The distinct PDFs. */
  readonly sources: readonly Pdf[];
}

/** The partons that sets often lack. */
const OPTIONAL_PARTONS = [22, 6, -6, 5, -5, 4, -4];
const NONE: readonly number[] = [];
const knownAbsent = new WeakMap<ReadonlyMap<number, number>, readonly number[]>();

function absentFrom(pdf: Pdf): readonly number[] {
  const columns = knotTableOf(pdf)?.columns;
  if (columns === undefined) return NONE;
  if (!knownAbsent.has(columns))
    knownAbsent.set(
      columns,
      OPTIONAL_PARTONS.filter((pid) => !columns.has(pid)),
    );
  return knownAbsent.get(columns) as readonly number[];
}

/** Nuclear sets give densities for each nucleon and are not consistent in their id, so these stand in for each other. */
function family(id: number): number {
  return Math.abs(id) >= 1_000_000_000 ? 2212 : Math.abs(id);
}

function mismatch(pdf: Pdf, index: number, problem: string): InputError {
  return new InputError(
    'PDF_MISMATCH',
    `${pdf.name ?? 'The PDF'} does not fit convolution ${index} of the grid: ${problem}`,
  );
}

function checkFit(pdf: Pdf, { type, hadron }: Convolution, index: number): void {
  if (typeof pdf?.xfxQ2 !== 'function' || typeof pdf.alphasQ2 !== 'function') {
    const hint =
      typeof Reflect.get(Object(pdf), 'member') === 'function' ? ' Take a member of the set: set.member(0).' : '';
    throw invalidArgument(`A PDF needs the functions xfxQ2 and alphasQ2, which ${quote(pdf)} lacks.${hint}`);
  }
  if (pdf.type !== undefined && pdf.type !== type) {
    throw mismatch(pdf, index, `its type is ${pdf.type}, and ${type} is needed. Give a set of that type.`);
  }
  if (type.startsWith('polarised') && (knotTableOf(pdf)?.floor ?? -1) >= 0) {
    const remedy = `If it is a helicity set, load it with the type ${type}.`;
    throw mismatch(pdf, index, `it is forced to be positive, and a ${type} is signed. ${remedy}`);
  }
  if (pdf.particle !== undefined && family(pdf.particle) !== family(hadron)) {
    const remedy = "Give a set of that hadron, or override the set's key Particle if that is wrong.";
    throw mismatch(pdf, index, `it describes particle ${pdf.particle}, and ${hadron} is needed. ${remedy}`);
  }
}

export function assignBeams(convolutions: readonly Convolution[], input: PdfInput): Beams {
  const list = Array.isArray(input) ? (input as readonly Pdf[]) : undefined;
  if (list !== undefined && list.length !== convolutions.length) {
    const [has, given] = [counted(convolutions.length, 'convolution'), counted(list.length, 'PDF')];
    throw invalidArgument(`The grid has ${has}, but the list has ${given}. Give one PDF for all, or one for each.`);
  }
  const sources: Pdf[] = [];
  const sourceOf: number[] = [];
  const conjugate: boolean[] = [];
  for (let index = 0; index < convolutions.length; index++) {
    const { type, hadron } = convolutions[index];
    const pdf = list === undefined ? (input as Pdf) : list[index];
    checkFit(pdf, convolutions[index], index);
    if (list === undefined && (type !== convolutions[0].type || family(hadron) !== family(convolutions[0].hadron))) {
      const needs = convolutions.map((item) => `${item.type} of ${item.hadron}`).join(', ');
      throw new InputError(
        'PDF_MISMATCH',
        `One PDF cannot serve all convolutions of this grid (${needs}). Give one for each.`,
      );
    }
    const known = sources.indexOf(pdf);
    sourceOf.push(known >= 0 ? known : sources.push(pdf) - 1);
    conjugate.push(hadron < 0 !== (pdf.particle ?? 1) < 0);
  }
  return { sources, sourceOf, conjugate, absent: sources.map(absentFrom) };
}

/** The names of the PDFs, as a direct sum records them. */
export function beamNames({ sources }: Beams): string {
  return sources.map((source) => source.name ?? 'unnamed').join(', ');
}
