import { CANDIA_SOLUTIONS } from '../../../../schemas/qcd-names.js';
import { SettingError } from '../../../errors.js';
import { relativeDifference } from '../../../pdf/difference.js';
import { choiceSetting, wholeSetting } from '../../../qcd/checks.js';
import { emitWarning } from '../../../warnings.js';
import { brief, refuseUnknownKeys } from '../../../wording.js';
import { type Accuracy, accuracyOf } from '../../dglap/accuracy.js';
import { raiseToError, totalError } from '../../dglap/estimate.js';
import { Input } from '../../dglap/input.js';
import type { Densities } from '../../dglap/operator.js';
import { gridFor, refined } from '../../dglap/refine.js';
import { reportMiss, resolveInput, type Sample, sampleOn } from '../../dglap/solve.js';
import type { Stop, Theory } from '../../dglap/theory.js';
import { thresholdOperator } from '../../dglap/thresholds.js';
import { type Carrier, walk } from '../../dglap/transport.js';
import { announcedTheory, EVOLVE_KEYS, type EvolveSettings } from '../../settings.js';
import { requireScope } from '../limits.js';
import { CandiaEvolution, type CandiaSolution } from './evolution.js';
import { buildInterval, type Interval, type SeriesChoice, sumInterval } from './interval.js';
import { MOST_TERMS } from './series.js';

export interface CandiaSettings extends Omit<EvolveSettings, 'method'> {
  readonly method: 'candia';
  /** Default `exact`. The singlet is always truncated. */
  readonly nonSinglet?: SeriesChoice['nonSinglet'];
  /** The last power of the coupling in a truncated series. Default 0 at LO, 6 at NLO and 7 at NNLO. */
  readonly kappa?: number;
  /** The last power of the logarithms. By default the tolerance ends the series. */
  readonly terms?: number;
}

export const CANDIA_KEYS: ReadonlySet<string> = new Set([...EVOLVE_KEYS, 'nonSinglet', 'kappa', 'terms']);

export function seriesChoiceOf(settings: Partial<SeriesChoice>, { loops, coupling }: Theory): SeriesChoice {
  const nonSinglet = choiceSetting('nonSinglet', settings.nonSinglet ?? 'exact', CANDIA_SOLUTIONS);
  if (nonSinglet === 'exact' && coupling.loops !== loops) {
    const problem = `is ${coupling.loops}, but CANDIA's exact series needs ${loops}. Set nonSinglet to truncated`;
    throw new SettingError(['alphas', 'loops'], problem);
  }
  const usual = [0, 6, 7, 7][Math.max(loops, coupling.loops) - 1];
  return {
    nonSinglet,
    kappa: wholeSetting('kappa', settings.kappa ?? usual, loops - 1, 24),
    terms: settings.terms === undefined ? undefined : wholeSetting('terms', settings.terms, 1, MOST_TERMS),
  };
}

/** Both ends of the range within each number of flavours. */
function endsOf({ flavours }: Theory, { q2Min, q2Max }: Accuracy['first']): Stop[] {
  const fewest = flavours.at(q2Min);
  return Array.from({ length: flavours.at(q2Max) - fewest + 1 }, (_, k) => fewest + k).flatMap((nf) => [
    { nf, q2: Math.max(q2Min, flavours.threshold(nf - 1)) },
    { nf, q2: Math.min(q2Max, flavours.threshold(nf)) },
  ]);
}

function solveOn(theory: Theory, choice: SeriesChoice, sample: Sample, accuracy: Accuracy): [Interval[], Densities[]] {
  const { grid } = sample.densities;
  // Large x falls a hundredfold on the way, and the sea there is a difference of far larger lanes.
  const least = 1e-5 * accuracy.tolerance;
  const built: Interval[] = [];
  const carrier: Carrier<Densities> = {
    run(state, from, to) {
      built[from.nf] = buildInterval(theory, choice, state, from, to, least);
      return to.map((q2) => sumInterval(theory, grid, built[from.nf], q2));
    },
    cross: (state, from, to) => thresholdOperator(theory, grid, from, to).apply(state),
  };
  const ends = endsOf(theory, accuracy.first);
  const states = walk(theory.flavours, carrier, sample.densities, theory.start, ends);
  // Flavours that are active at one scale alone have not been run.
  const intervals = ends.flatMap((end, k) =>
    k % 2 === 0 ? [built[end.nf] ?? buildInterval(theory, choice, states[k], end, [end.q2], least)] : [],
  );
  return [intervals, states];
}

function refinedSolution(
  theory: Theory,
  choice: SeriesChoice,
  input: Input,
  accuracy: Accuracy,
): [CandiaSolution, Float64Array] {
  const { xMin, tolerance, grid: given, first: range } = accuracy;
  let sample = given ? sampleOn(given, input) : resolveInput(gridFor(xMin, tolerance), input, tolerance);
  const rough = Math.max(...sample.errors);
  const target = rough > tolerance ? 3 * rough : tolerance;
  for (;;) {
    const { grid } = sample.densities;
    const [intervals, states] = solveOn(theory, choice, sample, accuracy);
    const errors = sample.errors.slice();
    for (const state of states) raiseToError(state, input.measure, errors);
    const mendable = !given && Math.max(...errors) > target;
    const finer = mendable ? refined(grid, errors, target) : undefined;
    const error = totalError({ bySubgrid: errors, scale: 0 });
    if (finer === undefined) return [{ theory, choice, grid, range, intervals, error, measure: input.measure }, errors];
    sample = sampleOn(finer, input);
  }
}

export function byCandia(settings: CandiaSettings): CandiaEvolution {
  refuseUnknownKeys(settings, CANDIA_KEYS, 'The method candia');
  requireScope(settings, { method: 'candia', orders: ['LO', 'NLO', 'NNLO'] });
  const { method, onWarning = emitWarning, ...rest } = settings;
  const theory = announcedTheory({ ...rest, onWarning });
  const choice = seriesChoiceOf(settings, theory);
  const accuracy = accuracyOf(settings, theory);
  const input = new Input(settings.input, theory, onWarning);
  const [whole, bySubgrid] = refinedSolution(theory, { ...choice, terms: undefined }, input, accuracy);
  const { grid } = whole;
  if (whole.error > accuracy.tolerance && (accuracy.demanded || accuracy.grid === undefined))
    reportMiss(accuracy, grid, { bySubgrid, scale: 0 }, 'Choose a larger tolerance.', onWarning);
  const converged = new CandiaEvolution(whole, settings.input);
  if (choice.terms === undefined) return converged;

  const [intervals] = solveOn(theory, choice, sampleOn(grid, input), accuracy);
  const cut = new CandiaEvolution({ ...whole, choice, intervals });
  const scales = endsOf(theory, whole.range).map(({ q2 }) => q2);
  const error = relativeDifference(cut, converged, [...grid.x], scales);
  const finding = `= ${choice.terms} leaves an error up to ${brief(error, 1)} in CANDIA's series. Give more, or a smaller muMax`;
  if (error > accuracy.tolerance) {
    if (accuracy.demanded) throw new SettingError(['terms'], finding);
    onWarning({ code: 'APPROXIMATE', message: `terms ${finding}.` });
  }
  return new CandiaEvolution({ ...cut.solution, error: Math.max(error, whole.error) }, settings.input);
}
