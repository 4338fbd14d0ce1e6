import type { LAGUERRE_FORMS, LAGUERRE_SOLVERS } from '../../../../schemas/qcd-names.js';
import { EVOLVE_KEYS, type EvolveSettings } from '../../settings.js';
import type { LambdaSetting } from '../limits.js';
import type { SamplingSettings } from '../sampling.js';
import type { MapSettings } from './expansion.js';

/** How an operator is applied to an input. */
export interface LaguerreUse extends Pick<EvolveSettings, 'xMin' | 'muMin' | 'muMax' | 'onWarning'> {
  /** `expanded` expands the input too. `operator` integrates it with the series of the operator. Default `expanded`. */
  readonly form?: (typeof LAGUERRE_FORMS)[number];
  /** The integral of the form `operator` by Monte Carlo. */
  readonly monteCarlo?: SamplingSettings;
}

export interface LaguerreSettings
  extends Omit<EvolveSettings, 'method' | 'grid' | 'tolerance'>,
    LambdaSetting,
    LaguerreUse {
  readonly method: 'laguerre';
  /** Default 120, and 30 for the solver `recursion`. */
  readonly degree?: number;
  /** Default `exponential`. */
  readonly solver?: (typeof LAGUERRE_SOLVERS)[number];
  /** In place of panels that are exact to rounding. */
  readonly quadrature?: MapSettings;
}

/** The operator needs no input. */
export type LaguerreOperatorSettings = Omit<LaguerreSettings, 'input' | 'method'> &
  Partial<Pick<LaguerreSettings, 'input' | 'method'>>;

export const LAGUERRE_KEYS: ReadonlySet<string> = new Set(
  [...EVOLVE_KEYS, 'lambda', 'degree', 'form', 'solver', 'quadrature', 'monteCarlo'].filter(
    (key) => key !== 'grid' && key !== 'tolerance',
  ),
);
