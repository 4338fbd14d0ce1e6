import { EVOLUTION_METHODS } from '../../schemas/qcd-names.js';
import { withoutUndefined } from '../options.js';
import type { Pdf, ScaleRange } from '../pdf/pdf.js';
import { choiceSetting, positiveSetting } from '../qcd/checks.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { refuseUnknownKeys } from '../wording.js';
import { ACCURACY_KEYS, type AccuracySettings, accuracyOf } from './dglap/accuracy.js';
import { ChebyshevEvolution, type Evolution } from './dglap/evolution.js';
import { type EvolutionInput, Input, isPdf } from './dglap/input.js';
import { type Span, solveSpan } from './dglap/solve.js';
import { THEORY_KEYS, type Theory, type TheorySettings, theoryOf } from './dglap/theory.js';
import { QcdnumEvolution } from './qcdnum/evolution.js';
import type { QcdnumGridSettings } from './qcdnum/grid.js';
import { Scheme, type SchemeSettings } from './qcdnum/scheme.js';

export interface EvolveSettings extends Omit<TheorySettings, 'alphas'>, AccuracySettings {
  readonly method?: 'chebyshev';
  readonly input: EvolutionInput;
  /** If the input is a PDF, the default is its own coupling at mu0. */
  readonly alphas?: TheorySettings['alphas'];
  readonly onWarning?: WarningHandler;
}

export const EVOLVE_KEYS: ReadonlySet<string> = new Set([
  ...THEORY_KEYS,
  ...ACCURACY_KEYS,
  'method',
  'input',
  'onWarning',
]);

function couplingOf(pdf: Pdf, mu0: number): TheorySettings['alphas'] {
  return { value: pdf.alphasQ2(positiveSetting('mu0', mu0) ** 2), mu: mu0 };
}

/** The theory of some settings. Its approximations are told as warnings. */
export function announcedTheory(settings: Omit<EvolveSettings, 'input'> & { readonly input?: EvolutionInput }): Theory {
  const { input, mu0, onWarning = emitWarning } = settings;
  const alphas = settings.alphas ?? (isPdf(input) ? couplingOf(input, mu0) : undefined);
  const theory = theoryOf({ ...settings, alphas } as TheorySettings);
  for (const message of theory.notes) onWarning({ code: 'APPROXIMATE', message });
  return theory;
}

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

/** Solves the DGLAP equations from an input at mu0. The result is a PDF at any x and scale. */
export function evolve(settings: EvolveSettings): ChebyshevEvolution;
export function evolve(settings: QcdnumEvolveSettings): QcdnumEvolution;
export function evolve(settings: EvolveSettings | QcdnumEvolveSettings): Evolution;
export function evolve(settings: EvolveSettings | QcdnumEvolveSettings): Evolution {
  choiceSetting('method', settings?.method ?? 'chebyshev', EVOLUTION_METHODS);
  return settings?.method === 'qcdnum' ? byQcdnum(settings) : byChebyshev(settings);
}
