import type { Grid } from '../../src/grid/grid.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import type { UncertaintyOptions } from '../../src/pdf/uncertainty.js';
import type { WarningHandler } from '../../src/warnings.js';
import type { ConvolveOptions } from '../options.js';
import type { ScaleChoice, ScalePoint } from '../scale-points.js';
import type { PlaneAxes } from './plane.js';

export const SELECTION_KEYS = [
  'orders',
  'channels',
  'bins',
  'include',
  'muR',
  'muF',
  'flavours',
  'rebuild',
  'alphasFrom',
  'assumeUnfolded',
  'ignoreCoupling',
  'backend',
  'threads',
] as const;

/** What is taken of a grid, as in `convolve`. */
export type GridSelection = Pick<ConvolveOptions, (typeof SELECTION_KEYS)[number]>;

/** A set, of which the member that it was asked for by is the centre, or a single PDF. */
export type ScanPdf = PdfSet | Pdf;

export interface ScanGrid extends GridSelection {
  readonly grid: Grid;
  /** For each convolution, a PDF that stays while the others are compared, such as a nucleus; or null. */
  readonly fixedPdfs?: readonly (ScanPdf | null | undefined)[];
  /** Grids of different groups vary their scales independently. Default: all vary together. */
  readonly scaleGroup?: string;
}

export interface Formula {
  readonly formula: string;
  readonly label?: string;
  readonly unit?: string;
}

/** The keys of a selection hold for each grid that does not give its own. */
export interface ScanOptions extends GridSelection, Partial<ScalePoint> {
  readonly title?: string;
  /** Formulas of the grids and of earlier formulas, by name. */
  readonly observables?: Readonly<Record<string, string | Formula>>;
  /** Default 7, and 1 with an FK table. */
  readonly scales?: ScaleChoice;
  /** Default `envelope`. */
  readonly scaleError?: 'envelope' | 'covariance';
  /** `true`, the points on each axis, or the axes. */
  readonly plane?: boolean | number | PlaneAxes;
  /** Default: only where several PDFs are compared. */
  readonly pdfErrors?: boolean | UncertaintyOptions;
  /** Fits with other values of αs(MZ), and the error of that value. Default 0.001. It bears on the first PDF. */
  readonly alphas?: { readonly series: readonly ScanPdf[]; readonly delta?: number };
  readonly byOrder?: boolean;
  readonly byChannel?: boolean;
  readonly covariance?: boolean;
  readonly onWarning?: WarningHandler;
}

export const GRID_KEYS: ReadonlySet<string> = new Set([...SELECTION_KEYS, 'grid', 'fixedPdfs', 'scaleGroup']);
export const SCAN_KEYS: ReadonlySet<string> = new Set([
  ...SELECTION_KEYS,
  ...['xiR', 'xiF', 'xiA', 'title', 'observables', 'scales', 'scaleError', 'plane', 'pdfErrors', 'alphas'],
  ...['byOrder', 'byChannel', 'covariance', 'onWarning'],
]);
