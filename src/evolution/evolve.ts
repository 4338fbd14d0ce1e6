import type { Pdf, ScaleRange } from '../pdf/pdf.js';
import { positiveSetting } from '../qcd/checks.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { refuseUnknownKeys } from '../wording.js';
import { ACCURACY_KEYS, type AccuracySettings, accuracyOf } from './dglap/accuracy.js';
import { ChebyshevEvolution } from './dglap/evolution.js';
import { type EvolutionInput, Input, isPdf } from './dglap/input.js';
import { type Span, solveSpan } from './dglap/solve.js';
import { THEORY_KEYS, type Theory, type TheorySettings, theoryOf } from './dglap/theory.js';

export interface EvolveSettings extends Omit<TheorySettings, 'alphas'>, AccuracySettings {
  readonly input: EvolutionInput;
  /** If the input is a PDF, the default is its own coupling at mu0. */
  readonly alphas?: TheorySettings['alphas'];
  readonly onWarning?: WarningHandler;
}

export const EVOLVE_KEYS: ReadonlySet<string> = new Set([...THEORY_KEYS, ...ACCURACY_KEYS, 'input', 'onWarning']);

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

/** Solves the DGLAP equations from an input at mu0. The result is a PDF at any x and scale. */
export function evolve(settings: EvolveSettings): ChebyshevEvolution {
  refuseUnknownKeys(settings, EVOLVE_KEYS, 'evolve');
  const { onWarning = emitWarning } = settings;
  const theory = announcedTheory(settings);
  const accuracy = accuracyOf(settings, theory);
  const input = new Input(settings.input, theory, onWarning);
  const solve = (range: ScaleRange): Span => solveSpan(theory, input, accuracy, range, onWarning);
  return new ChebyshevEvolution(theory, settings.input, solve(accuracy.first), accuracy.limits, solve);
}
