import { EVOLUTION_METHODS } from '../../schemas/qcd-names.js';
import { withoutUndefined } from '../options.js';
import type { ScaleRange } from '../pdf/pdf.js';
import { choiceSetting } from '../qcd/checks.js';
import { emitWarning } from '../warnings.js';
import { refuseUnknownKeys } from '../wording.js';
import { accuracyOf } from './dglap/accuracy.js';
import { ChebyshevEvolution, type Evolution } from './dglap/evolution.js';
import { Input } from './dglap/input.js';
import { type Span, solveSpan } from './dglap/solve.js';
import type { CandiaEvolution } from './methods/candia/evolution.js';
import { byCandia, CANDIA_KEYS, type CandiaSettings } from './methods/candia/solve.js';
import { byLaguerre, type LaguerreEvolution } from './methods/laguerre/evolution.js';
import { LAGUERRE_KEYS, type LaguerreSettings } from './methods/laguerre/settings.js';
import {
  MONTE_CARLO_KEYS,
  MonteCarloEvolution,
  type MonteCarloEvolveSettings,
} from './methods/monte-carlo/evolution.js';
import { QcdnumEvolution } from './qcdnum/evolution.js';
import type { QcdnumGridSettings } from './qcdnum/grid.js';
import { Scheme, type SchemeSettings } from './qcdnum/scheme.js';
import { announcedTheory, EVOLVE_KEYS, type EvolveSettings } from './settings.js';

export { announcedTheory, EVOLVE_KEYS, type EvolveSettings };

/** QCDNUM's scheme has no tolerance. By default it takes 100 x 60 nodes over the range. */
export interface QcdnumEvolveSettings
  extends Omit<EvolveSettings, 'method' | 'grid' | 'tolerance'>,
    Omit<SchemeSettings, 'grid'> {
  readonly method: 'qcdnum';
  readonly grid?: Partial<QcdnumGridSettings>;
}

const QCDNUM_KEYS = new Set([...EVOLVE_KEYS, 'cuts', 'muR2Offset'].filter((key) => key !== 'tolerance'));

function byQcdnum(settings: QcdnumEvolveSettings): QcdnumEvolution {
  refuseUnknownKeys(settings, QCDNUM_KEYS, 'The method qcdnum');
  const { grid: given, cuts, muR2Offset, method, ...rest } = settings;
  const theory = announcedTheory(rest);
  const { xMin, first, limits } = accuracyOf({ ...rest, xMin: rest.xMin ?? 1e-5 }, theory);
  const q2 = {
    min: Math.min(first.q2Min, theory.start.q2),
    max: Math.max(first.q2Max, 1.01 * theory.start.q2),
    nodes: 60,
  };
  const scheme = { grid: { x: { min: xMin, nodes: 100 }, q2, ...withoutUndefined(given ?? {}) }, cuts, muR2Offset };
  const input = new Input(settings.input, theory, settings.onWarning ?? emitWarning);
  return new QcdnumEvolution(new Scheme(theory, scheme, [theory.start.q2]), scheme, input, limits);
}

function byChebyshev(settings: EvolveSettings): ChebyshevEvolution {
  refuseUnknownKeys(settings, EVOLVE_KEYS, 'evolve');
  const { onWarning = emitWarning } = settings;
  const theory = announcedTheory(settings);
  const accuracy = accuracyOf(settings, theory);
  const input = new Input(settings.input, theory, onWarning);
  const solve = (range: ScaleRange): Span => solveSpan(theory, input, accuracy, range, onWarning);
  return new ChebyshevEvolution(theory, settings.input, solve(accuracy.first), accuracy.limits, solve);
}

export type EvolutionMethod = (typeof EVOLUTION_METHODS)[number];
export type MethodSettings =
  EvolveSettings | QcdnumEvolveSettings | CandiaSettings | LaguerreSettings | MonteCarloEvolveSettings;

/** The settings that each method takes. */
export const METHOD_KEYS: Readonly<Record<EvolutionMethod, ReadonlySet<string>>> = {
  chebyshev: EVOLVE_KEYS,
  qcdnum: QCDNUM_KEYS,
  candia: CANDIA_KEYS,
  laguerre: LAGUERRE_KEYS,
  'constrained-mc': MONTE_CARLO_KEYS,
};

/** Solves the DGLAP equations from an input at mu0. The result is a PDF at any x and scale. */
export function evolve(settings: EvolveSettings): ChebyshevEvolution;
export function evolve(settings: QcdnumEvolveSettings): QcdnumEvolution;
export function evolve(settings: CandiaSettings): CandiaEvolution;
export function evolve(settings: LaguerreSettings): LaguerreEvolution;
export function evolve(settings: MonteCarloEvolveSettings): MonteCarloEvolution;
export function evolve(settings: MethodSettings): Evolution;
export function evolve(settings: MethodSettings): Evolution {
  choiceSetting('method', settings?.method ?? 'chebyshev', EVOLUTION_METHODS);
  switch (settings?.method) {
    case 'qcdnum':
      return byQcdnum(settings);
    case 'candia':
      return byCandia(settings);
    case 'laguerre':
      return byLaguerre(settings);
    case 'constrained-mc':
      return new MonteCarloEvolution(settings);
    default:
      return byChebyshev(settings);
  }
}
