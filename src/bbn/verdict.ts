import * as z from 'zod';
import { OBSERVABLES, type Observable, type Preset } from '../../schemas/bbn-names.js';
import type { BbnPrediction, BbnVerdict } from '../../schemas/bbn-results.js';
import { comparisonSettings, type Observations } from '../../schemas/bbn-settings.js';
import { SettingError } from '../errors.js';
import { erf } from '../numerics/error-function.js';
import { solveLinear } from '../numerics/linear.js';
import { findRoot } from '../numerics/root.js';
import { withoutUndefined } from '../options.js';
import { checkSettings } from '../validate.js';

/** Particle Data Group, Tanabashi et al., Phys. Rev. D98 (2018) 030001, as quoted by Arbey et al. (2020). */
const PARTICLE_DATA_2018: Readonly<Observations> = {
  Yp: { value: 0.245, error: 0.003 },
  'D/H': { value: 2.569e-5, error: 0.027e-5 },
  'He3/H': { value: 1.1e-5, error: 0.2e-5 },
  'Li7/H': { value: 1.6e-10, error: 0.3e-10 },
};

/** By preset. The later deuterium is that of Cooke et al. (2018), as PRIMAT quotes it. */
export const DEFAULT_OBSERVATIONS: Readonly<Record<Preset, Readonly<Observations>>> = {
  precise: { ...PARTICLE_DATA_2018, 'D/H': { value: 2.527e-5, error: 0.03e-5 } },
  alterbbn: PARTICLE_DATA_2018,
};

/** A result of `solveBbn` or of a table, or just its abundances. */
export type Judged = Pick<BbnPrediction, 'abundances'> & Partial<BbnPrediction>;

export interface ComparisonOptions {
  /** Each replaces the default of its observable. */
  readonly observations?: Observations;
  /** Default: Yp, D/H, and all that `observations` names. */
  readonly compare?: readonly Observable[];
  /** Default 0.9545, two standard deviations. */
  readonly confidence?: number;
}

const TWO_SIGMA = erf(Math.SQRT2);
const optionsSchema = z.strictObject(comparisonSettings).partial();

/** The chance of a larger chi2, for a whole number of degrees of freedom. */
export function chi2Tail(chi2: number, degrees: number): number {
  const x = chi2 / 2;
  const isOdd = degrees % 2 === 1;
  let sum = isOdd ? 1 - erf(Math.sqrt(x)) : 0;
  let term = Math.exp(-x) * (isOdd ? 2 * Math.sqrt(x / Math.PI) : 1);
  for (let order = isOdd ? 1.5 : 1; order <= degrees / 2; order++) {
    sum += term;
    term *= x / order;
  }
  return Math.max(0, sum);
}

/** Checks the options once, and gives the function that judges a prediction. Equation D.2 of Arbey et al. (2020). */
export function judge(options: ComparisonOptions = {}): (prediction: Judged) => BbnVerdict {
  const { observations: own = {}, compare, confidence = TWO_SIGMA } = checkSettings(optionsSchema, options);
  const given = withoutUndefined(own);
  const names = OBSERVABLES.filter((name, k) => compare?.includes(name) ?? (k < 2 || name in given));
  const unobserved = names.find((name) => (given[name] ?? PARTICLE_DATA_2018[name]) === undefined);
  if (unobserved !== undefined) throw new SettingError(['compare'], `names ${unobserved}, which has no observation`);
  const limit = findRoot((chi2) => chi2Tail(chi2, names.length) - (1 - confidence), 0, 200);
  return ({ preset = 'precise', abundances, errors }) => {
    const all = { ...DEFAULT_OBSERVATIONS[preset], ...given } as Record<Observable, { value: number; error: number }>;
    const theory = (a: Observable, b: Observable): number =>
      errors?.covariance[errors.observables.indexOf(a)][errors.observables.indexOf(b)] ?? 0;
    const observations = names.map((observable) => {
      const { value, error } = all[observable];
      const predicted = abundances[observable];
      if (predicted === undefined)
        throw new SettingError(['compare'], `has ${observable}, which this network does not make`);
      const sigma = Math.sqrt(error ** 2 + theory(observable, observable));
      if (sigma === 0) throw new SettingError(['observations', observable], 'has no error, and nor has the prediction');
      return { observable, value, error, pull: (predicted - value) / sigma, sigma };
    });
    const correlation = observations.flatMap((a, i) =>
      observations.map((b, j) => (i === j ? 1 : theory(a.observable, b.observable) / (a.sigma * b.sigma))),
    );
    const pulls = observations.map(({ pull }) => pull);
    const weighted = solveLinear(Float64Array.from(correlation), pulls, 'The covariance of the observables');
    const chi2 = pulls.reduce((sum, pull, k) => sum + pull * weighted[k], 0);
    return {
      observations: observations.map(({ sigma: _, ...rest }) => rest),
      chi2,
      uncorrelatedChi2: pulls.reduce((sum, pull) => sum + pull * pull, 0),
      pValue: chi2Tail(chi2, names.length),
      confidence,
      limit,
      excluded: chi2 > limit,
    };
  };
}

/** The chi2 of a prediction, with its errors if it has any, and whether the observations exclude it. */
export function compareWithObservations(prediction: Judged, options?: ComparisonOptions): BbnVerdict {
  return judge(options)(prediction);
}
