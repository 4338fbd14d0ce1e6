import { SettingError } from '../../../errors.js';
import { fromFixed, ONE, times, toFixed } from '../../../numerics/fixed-point.js';
import { integrateMany } from '../../../numerics/quadrature.js';
import { magnitude, Rational, type RationalLike } from '../../../numerics/rational.js';
import { choiceSetting, wholeSetting } from '../../../qcd/checks.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { brief, quote, refuseUnknownKeys } from '../../../wording.js';
import { MomentSystem } from './system.js';
import { type Density, densityOf, evolutionTime, RUNNING_KEYS, type RunningSettings } from './time.js';

export interface TruncatedMomentSettings extends RunningSettings {
  /** The lower limit of the moments, from 0 to below 1. */
  readonly x0: number;
  /** N0. Default 1. */
  readonly lowest?: number;
  /** The moments N0 to N0 + M at mu0: numbers, decimals of any length as text, or exact fractions. */
  readonly moments?: readonly RationalLike[];
  /** In place of `moments`: a density, and the M to take its moments for. */
  readonly input?: Density;
  readonly couplings?: number;
  /** Default `closed`. */
  readonly solver?: 'closed' | 'runge-kutta';
  readonly onWarning?: WarningHandler;
}

const KEYS = new Set([...RUNNING_KEYS, 'x0', 'lowest', 'moments', 'input', 'couplings', 'solver', 'onWarning']);
const MOST_COUPLINGS = 150;
/** What the fixed point keeps of a moment, with room for the rounding on the way. */
const OWN_ERROR = ONE / 10n ** 140n;

/** Rounding errors that differ from moment to moment would be amplified. So all share one rule, summed in fixed point. */
function momentsOf(q: (x: number) => number, x0: number, lowest: number, count: number): bigint[] {
  const sums = Array.from({ length: count }, () => 0n);
  const onNode = (x: number, weight: number): void => {
    const place = toFixed(x);
    for (
      let k = 0, term = toFixed(x < 1 ? weight * q(x) * x ** (lowest - 1) : 0);
      k < count;
      k++, term = times(term, place)
    )
      sums[k] += term;
  };
  const integrand = (x: number, out: Float64Array): void => {
    for (let k = 0, term = x < 1 ? q(x) * x ** (lowest - 1) : 0; k < count; k++, term *= x) out[k] = term;
  };
  integrateMany(integrand, count, x0, 1, {
    singular: true,
    relative: 1e-12,
    ofSize: true,
    onNode,
    name: 'A moment of the input',
  });
  return sums;
}

/** Half a unit of the last digit of a decimal in text, and the rounding of a double. Fractions are exact. */
function uncertaintyOf(given: RationalLike, value: bigint): bigint {
  if (typeof given === 'number') return magnitude(value) >> 53n;
  const decimal = typeof given === 'string' ? /^[^./]*\.(\d+)(?:[eEdD]([+-]?\d+))?$/.exec(given.trim()) : null;
  return decimal ? ONE / (2n * 10n ** BigInt(Math.max(0, decimal[1].length - Number(decimal[2] ?? 0)))) : 0n;
}

/** LO non-singlet moments ∫ dx x^(n-1) q from x0 to 1, evolved from their initial values alone. */
export class TruncatedMoments {
  /** The n of the results, from N0 to N0 + M. The last have the fewest couplings, and need the fewest. */
  readonly indices: readonly number[];
  readonly x0: number;
  private readonly system: MomentSystem;
  private readonly start: readonly bigint[];
  private readonly uncertainties: readonly bigint[];
  private readonly time: (q2: number) => number;
  private readonly solver: 'closed' | 'runge-kutta';

  constructor(private readonly settings: TruncatedMomentSettings) {
    refuseUnknownKeys(settings, KEYS, 'TruncatedMoments');
    const { x0, moments, input } = settings;
    if (!(typeof x0 === 'number' && x0 >= 0 && x0 < 1))
      throw new SettingError(['x0'], `must be from 0 to below 1, not ${quote(x0)}`);
    if ((moments === undefined) === (input === undefined) || (moments !== undefined && !Array.isArray(moments)))
      throw new SettingError(['moments'], 'must be a list, or input must be given in its place');
    const lowest = wholeSetting('lowest', settings.lowest ?? 1, 1, 200);
    const most = Math.min(MOST_COUPLINGS, (moments?.length ?? Infinity) - 1);
    if (most < 0) throw new SettingError(['moments'], 'must hold at least one');
    const order = wholeSetting('couplings', settings.couplings ?? (moments ? moments.length - 1 : 4), 0, most);
    this.indices = Array.from({ length: order + 1 }, (_, k) => lowest + k);
    this.x0 = x0;
    this.time = evolutionTime(settings);
    this.solver = choiceSetting('solver', settings.solver ?? 'closed', ['closed', 'runge-kutta']);
    this.start =
      moments?.slice(0, order + 1).map((given) => {
        const { numerator, denominator } = Rational.from(given);
        return (numerator * ONE) / denominator;
      }) ?? momentsOf(densityOf(input as Density), x0, lowest, order + 1);
    this.uncertainties = this.start.map((value, k) => OWN_ERROR + (moments ? uncertaintyOf(moments[k], value) : 0n));
    this.system = new MomentSystem(x0, lowest, order);
  }

  /** The moments at a scale. If the digits of the initial ones do not carry them to 1e-6 that is a warning, and to 1% an error. */
  at(q2: number): Float64Array {
    const { system, start, settings } = this;
    const time = this.time(q2);
    const closed = system.closed(start, time);
    // The couplings alternate in sign, so that errors which do so too are the worst.
    const errors = system.closed(
      this.uncertainties.map((size, k) => (k % 2 === 0 ? size : -size)),
      time,
    );
    // Next to a zero of the moments, their neighbours set the scale.
    const sizes = start.map((value, k) =>
      Math.max(Math.abs(fromFixed(value)), Math.abs(fromFixed(start[k + 1] ?? 0n))),
    );
    const error = Math.max(...errors.map((size, k) => (sizes[k] > 0 ? Math.abs(fromFixed(size)) / sizes[k] : 0)));
    if (!(error <= 1e-6)) {
      const remedy = settings.moments ? 'Give fewer, or moments of more digits as text, or an input' : 'Give fewer';
      const finding = `= ${start.length - 1} amplify the rounding of the moments to ${brief(error, 1)} at x0 = ${settings.x0}. ${remedy}`;
      if (!(error <= 1e-2)) throw new SettingError(['couplings'], finding);
      (settings.onWarning ?? emitWarning)({ code: 'APPROXIMATE', message: `couplings ${finding}.` });
    }
    return Float64Array.from(this.solver === 'closed' ? closed : system.rungeKutta(start, time), fromFixed);
  }
}
