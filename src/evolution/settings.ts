import type { Pdf } from '../pdf/pdf.js';
import { positiveSetting } from '../qcd/checks.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { ACCURACY_KEYS, type AccuracySettings } from './dglap/accuracy.js';
import { type EvolutionInput, isPdf } from './dglap/input.js';
import { THEORY_KEYS, type Theory, type TheorySettings, theoryOf } from './dglap/theory.js';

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
