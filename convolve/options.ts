import type { LogarithmOptions } from '../src/evolution/logarithms/variation.js';
import type { Mask } from '../src/grid/masks.js';
import type { FormName } from '../src/grid/scale-forms.js';
import type { Backend } from '../src/kernels/names.js';
import type { WarningHandler } from '../src/warnings.js';
import type { ScaleChoice, ScalePoint } from './scale-points.js';

export type { Mask };

export type Split = 'order' | 'channel' | 'order-channel';

/** The name of a form, a formula in mu1 and mu2, or a function of these two scales. All scales are in GeV. */
export type ScaleDefinition = FormName | (string & {}) | ((mu1: number, mu2: number) => number);

export interface ConvolveOptions extends Partial<ScalePoint>, LogarithmOptions {
  /** For a flexible-scale grid: μR and μF in place of its defaults. ξR and ξF multiply them. */
  readonly muR?: ScaleDefinition;
  readonly muF?: ScaleDefinition;
  /** A mask, or an accuracy such as `LO` or `NLO QCD`. */
  readonly orders?: Mask | string;
  /** A mask, in which names may stand for indices. */
  readonly channels?: Mask | readonly (string | number)[];
  /** The result holds just these bins, in this order. */
  readonly bins?: Mask;
  /** Names of the grid's optional contributions and correction factors to take in. */
  readonly include?: readonly string[];
  /** Divides each bin as the grid's denominators say or, without such, by the integral over all bins. */
  readonly normalised?: boolean;
  /** The convolution whose PDF gives αs. Default 0. */
  readonly alphasFrom?: number;
  /** Allows two different PDFs on a grid that is marked as folded. */
  readonly assumeUnfolded?: boolean;
  /** Lets an FK table take the densities of a set whose αs is not that of the table. */
  readonly ignoreCoupling?: boolean;
  /** Default: that of GRIDFOLD_BACKEND, or else the fastest that can be had. */
  readonly backend?: Backend;
  /** The threads that a large convolution may use; the result does not depend on them. Default: all cores for a very large one. */
  readonly threads?: number;
  /** Default: a Node process warning, once for each text. */
  readonly onWarning?: WarningHandler;
}

export interface ConvolveAllOptions extends ConvolveOptions {
  /** The scale points, around the centre that xiR, xiF and xiA give. Default: the centre alone. */
  readonly scales?: ScaleChoice;
  /** Keeps orders, channels or both apart. */
  readonly by?: Split;
}

export const CONVOLVE_KEYS: ReadonlySet<string> = new Set<keyof ConvolveOptions>([
  'xiR',
  'xiF',
  'xiA',
  'muR',
  'muF',
  'normalised',
  'orders',
  'channels',
  'bins',
  'include',
  'alphasFrom',
  'assumeUnfolded',
  'ignoreCoupling',
  'flavours',
  'rebuild',
  'backend',
  'threads',
  'onWarning',
]);

export const CONVOLVE_ALL_KEYS: ReadonlySet<string> = new Set([...CONVOLVE_KEYS, 'scales', 'by']);
