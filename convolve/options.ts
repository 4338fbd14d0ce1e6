import type { Backend } from '../src/kernels/workspace.js';
import type { WarningHandler } from '../src/warnings.js';
import type { ScaleChoice, ScalePoint } from './scale-points.js';

/** Indices from 0, or a flag for each. */
export type Mask = readonly number[] | readonly boolean[];

export type Split = 'order' | 'channel' | 'order-channel';

export interface ConvolveOptions extends Partial<ScalePoint> {
  /** A mask, or an accuracy such as `LO` or `NLO QCD`. */
  readonly orders?: Mask | string;
  /** A mask, in which names may stand for indices. */
  readonly channels?: Mask | readonly (string | number)[];
  /** The result holds just these bins, in this order. */
  readonly bins?: Mask;
  /** Names of the grid's optional contributions and correction factors to take in. */
  readonly include?: readonly string[];
  /** The convolution whose PDF gives αs. Default 0. */
  readonly alphasFrom?: number;
  /** Allows two different PDFs on a grid that is marked as folded. */
  readonly assumeUnfolded?: boolean;
  /** Default: the SIMD kernels where they can be had. */
  readonly backend?: Backend;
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
  'orders',
  'channels',
  'bins',
  'include',
  'alphasFrom',
  'assumeUnfolded',
  'backend',
  'onWarning',
]);

export const CONVOLVE_ALL_KEYS: ReadonlySet<string> = new Set([...CONVOLVE_KEYS, 'scales', 'by']);
