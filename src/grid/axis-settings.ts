import type { INTERPOLATIONS, SCALE_MAPS, X_MAPS } from '../../schemas/names.js';

export type Interpolation = (typeof INTERPOLATIONS)[number];

interface CommonSettings {
  /** The range, in x or in GeV². With min = max the axis has one node. */
  readonly min: number;
  readonly max: number;
  readonly nodes: number;
  readonly interpolation: Interpolation;
  /** The degree of a Lagrange polynomial; the other interpolations ignore it. */
  readonly order: number;
}

export interface XAxisSettings extends CommonSettings {
  readonly variable: 'x';
  /** ln(1/x) + a(1 - x), ln(1/x), √ln(1/x) or ln(1/x - 1). */
  readonly map: (typeof X_MAPS)[number];
  readonly a: number;
  /** Interpolate f(x) (√x/(1 - 0.99x))³, which is flatter than f. */
  readonly reweight: boolean;
}

export interface ScaleAxisSettings extends CommonSettings {
  readonly variable: 'scale';
  /** ln ln(μ²/Λ²) or ln μ². */
  readonly map: (typeof SCALE_MAPS)[number];
  /** Λ in GeV. */
  readonly lambda: number;
}

/** Where the nodes of an axis lie, and how a fill is spread over them. */
export type AxisSettings = XAxisSettings | ScaleAxisSettings;

/** The defaults of both axes are PineAPPL's, so that the same events give the same grid. */
export const DEFAULT_X_AXIS: XAxisSettings = {
  variable: 'x',
  min: 2e-7,
  max: 1,
  nodes: 50,
  interpolation: 'lagrange',
  order: 3,
  map: 'log-linear',
  a: 5,
  reweight: true,
};

export const DEFAULT_SCALE_AXIS: ScaleAxisSettings = {
  variable: 'scale',
  min: 1e2,
  max: 1e8,
  nodes: 40,
  interpolation: 'lagrange',
  order: 3,
  map: 'log-log',
  lambda: 0.25,
};
