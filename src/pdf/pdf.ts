import { InputError } from '../errors.js';
import type { ConvolutionType } from '../grid/grid.js';
import type { Limit } from '../limits.js';
import type { Flavours } from '../qcd/flavours.js';
import type { ErrorMeasure } from './error-measure.js';

export interface ScaleRange {
  readonly q2Min: number;
  readonly q2Max: number;
}

export interface PdfRange extends ScaleRange {
  readonly xMin: number;
  readonly xMax: number;
}

/** Parton densities or fragmentation functions, with their coupling. The two functions are all that is needed. */
export interface Pdf {
  /** x f(x, Q²) of the parton with this PDG id, and 0 for one that is absent. */
  xfxQ2(pid: number, x: number, q2: number): number;
  alphasQ2(q2: number): number;
  readonly name?: string;
  /** PDG id of the hadron. Without it the PDF is taken to be that of the grid's particle, never its antiparticle. */
  readonly particle?: number;
  /** If given, a convolution of another type refuses the PDF. */
  readonly type?: ConvolutionType;
  /** Where the values are interpolated. A result that needs others says that it is extrapolated. */
  readonly range?: PdfRange;
  /** Where the range is no rectangle: all that a point must meet. */
  cuts?(x: number, q2: number): Limit[];
  readonly alphasRange?: ScaleRange;
  /** What its errors are relative to. Default: `largest` for a member of a set, and otherwise `each`. */
  readonly errorMeasure?: ErrorMeasure;
  /** How it was evolved, where that is known. */
  readonly theory?: PdfTheory;
}

export interface PdfTheory {
  /** Of the splitting functions, and of the coupling. */
  readonly loops: number;
  readonly couplingLoops: number;
  /** Where the densities, and where the coupling, change their number of flavours. */
  readonly flavours: Flavours;
  readonly couplingFlavours: Flavours;
  /** The scales for which it was prepared. */
  readonly scales: ScaleRange;
}

const pureCouplings = new WeakSet<Pdf['alphasQ2']>();

/** Marks a function whose value depends on the scale alone, so that PDFs which have it can share its values. */
export function pureCoupling(alphasQ2: Pdf['alphasQ2']): Pdf['alphasQ2'] {
  pureCouplings.add(alphasQ2);
  return alphasQ2;
}

export const isPureCoupling = (alphasQ2: Pdf['alphasQ2']): boolean => pureCouplings.has(alphasQ2);

/** The set of a name such as `CT10nlo/17`. */
export function withoutMember(name: string): string {
  return name.replace(/\/\d+$/, '');
}

export function checkScale(name: string, q2: number): void {
  if (!(q2 > 0 && q2 < Infinity)) {
    throw new InputError('OUT_OF_RANGE', `${name} is asked for Q2 = ${q2} GeV^2, but Q2 must be positive and finite.`);
  }
}

export function checkPoint(name: string, x: number, q2: number): void {
  if (!(x > 0 && x <= 1))
    throw new InputError('OUT_OF_RANGE', `${name} is asked for x = ${x}, but x must be in (0, 1].`);
  checkScale(name, q2);
}

/** x f from a caller's PDF, refused unless it is a finite number. */
export function finiteDensity(pdf: Pdf, pid: number, x: number, q2: number): number {
  const value = pdf.xfxQ2(pid, x, q2);
  if (Number.isFinite(value)) return value;
  const message =
    `${pdf.name ?? 'The PDF'} gives ${value} for parton ${pid} at x = ${x}, Q2 = ${q2} GeV^2. ` +
    'It must give a finite number, and 0 for an absent parton.';
  throw new InputError('NOT_FINITE', message);
}

/** αs from a caller's PDF, refused unless it is a finite number. */
export function finiteCoupling(pdf: Pdf, q2: number): number {
  const value = pdf.alphasQ2(q2);
  if (Number.isFinite(value)) return value;
  const message = `${pdf.name ?? 'The PDF'} gives alpha_s = ${value} at Q2 = ${q2} GeV^2. It must give a finite number.`;
  throw new InputError('NOT_FINITE', message);
}
