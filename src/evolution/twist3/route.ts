import { InputError, SettingError } from '../../errors.js';
import { Definitions, type Formula } from '../../numerics/expression/definitions.js';
import { integrate } from '../../numerics/quadrature.js';
import { positiveSetting } from '../../qcd/checks.js';
import { type ByHeavyQuark, flavoursOf } from '../../qcd/flavours.js';
import { type CouplingReference, createCoupling } from '../../qcd/strong-coupling.js';
import { brief, quote } from '../../wording.js';
import { QUARKS } from './dictionary.js';

export interface RouteSettings {
  /** The scale of the input, and that of the result, in GeV. */
  readonly mu0: number;
  readonly mu: number;
  /** αs: a value at a scale (with one loop, unless it says more), a function of μ², or a formula in `mu2`. */
  readonly alphas: CouplingReference | ((mu2: number) => number) | Formula;
  /** The thresholds of c and b. Default 1.27 and 4.18 GeV. */
  readonly masses?: Omit<ByHeavyQuark, 't'>;
  /** A fixed number of flavours, in place of the masses. */
  readonly nf?: number;
}

/** A stretch with one number of flavours, over which the solution is exp(-time × H). */
export interface Leg {
  readonly nf: number;
  /** ∫ d ln μ² αs/4π. */
  readonly time: number;
}

/** The stretches from mu0 to mu. The first has the flavours of the input, even if it is empty. */
export function legsOf({
  mu0,
  mu,
  alphas,
  nf,
  masses = nf === undefined ? { c: 1.27, b: 4.18 } : undefined,
}: RouteSettings): Leg[] {
  const [from, to] = [positiveSetting('mu0', mu0) ** 2, positiveSetting('mu', mu) ** 2];
  const flavours = flavoursOf({ masses, nf });
  if (flavours.most > QUARKS.length) throw new SettingError([masses ? 'masses' : 'nf'], 'must leave out the top quark');
  const [first, last] = [flavours.at(from), flavours.at(to)];
  if (last < first) {
    const threshold = brief(Math.sqrt(flavours.threshold(first - 1)));
    throw new SettingError(
      ['mu'],
      `lies below the threshold at ${threshold} GeV, and twist-3 evolution crosses thresholds only upwards`,
    );
  }
  let coupling: (mu2: number, active: number) => number;
  if (typeof alphas === 'function') coupling = (mu2) => alphas(mu2);
  else if (alphas === undefined)
    throw new SettingError(['alphas'], 'is missing: give its value and mu, or a formula in mu2');
  else if (typeof alphas === 'object') {
    const running = createCoupling({ alphas: { ...alphas, loops: alphas.loops ?? 1 }, masses, nf });
    coupling = (mu2, active) => running.alphas(mu2, active);
  } else {
    const formula = new Definitions(['mu2']).compile(alphas, ['alphas']);
    coupling = (mu2) => formula([mu2]);
  }
  return Array.from({ length: last - first + 1 }, (_, k) => {
    const active = first + k;
    const [low, high] = [
      k === 0 ? from : flavours.threshold(active - 1),
      active === last ? to : flavours.threshold(active),
    ];
    const integrand = (t: number): number => {
      const value = coupling(Math.exp(t), active);
      if (value > 0 && value < 4 * Math.PI) return value / (4 * Math.PI);
      throw new InputError(
        'OUT_OF_RANGE',
        `alphas is ${quote(value)} at mu = ${brief(Math.exp(t / 2))} GeV; it must lie between 0 and 4π.`,
      );
    };
    return {
      nf: active,
      time: integrate(integrand, Math.log(low), Math.log(high), { name: 'The integral of alphas' }),
    };
  });
}
