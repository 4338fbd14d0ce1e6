import type { Curve, RateError, ReactionData, ReverseRate } from '../../../schemas/bbn-rates.js';
import { invalidArgument } from '../../errors.js';
import { brief } from '../../wording.js';
import { GIGAKELVIN, MEV, MOLES_PER_CM3 } from '../constants.js';
import { aboveThreshold, type CurveFunction, compileCurve, Heat } from './curve.js';
import { type Equation, parseEquation } from './equation.js';
import { groundState, type Nuclide } from './nuclides.js';

/** The factor of a rate that has no stated error, and the most that any error can be. */
const UNKNOWN_FACTOR = 10;
/** In cm³/mol/s; far above that of any nuclear reaction. */
const FASTEST_RATE = 1e13;

/** The number of ways to order the identical nuclei of one side. */
export function permutations(side: readonly Nuclide[]): number {
  return side.reduce(
    (product, { name }, k) => product * side.slice(0, k + 1).filter((other) => other.name === name).length,
    1,
  );
}

/** The reverse rate that makes the fluxes cancel in nuclear statistical equilibrium, if all ground states are known. */
export function detailedBalance({ reactants, products }: Equation): ReverseRate | undefined {
  let [factor, release] = [permutations(products) / permutations(reactants), 0];
  for (const [side, sign] of [
    [reactants, 1],
    [products, -1],
  ] as const) {
    for (const state of side.map(groundState)) {
      if (state === undefined) return undefined;
      factor *= (state.states * ((state.mass * GIGAKELVIN) / (2 * Math.PI)) ** 1.5 * MOLES_PER_CM3) ** sign;
      release += sign * state.mass;
    }
  }
  return { factor, q9: release / GIGAKELVIN };
}

/** The factor by which a rate of this value is one standard deviation higher (sign 1) or lower (sign -1). */
function errorFactor(error: RateError | undefined, sign: 1 | -1): (heat: Heat, rate: number) => number {
  if (error === undefined) return () => UNKNOWN_FACTOR ** sign;
  const stated = (curve: Curve, factor: (value: number, rate: number) => number): ReturnType<typeof errorFactor> => {
    const value = compileCurve(curve);
    return (heat, rate) => {
      const result = factor(value(heat), rate);
      const size = sign > 0 ? result : 1 / result;
      // A fit of an error leaves its range where the rate itself is next to nothing.
      return size >= 1 && size <= UNKNOWN_FACTOR ? result : UNKNOWN_FACTOR ** sign;
    };
  };
  if ('factor' in error) return stated(error.factor, (factor) => factor ** sign);
  if ('up' in error) return stated(sign > 0 ? error.up : (error.down ?? error.up), (share) => 1 + sign * share);
  const { normalisation, inflation } = error;
  const widened = (square: number): number => 1 + sign * Math.sqrt(normalisation ** 2 + inflation * square);
  if ('variance' in error) return stated(error.variance, (variance, rate) => widened(variance / (rate * rate)));
  return stated(sign > 0 ? error.upper : error.lower, (bound, rate) => widened((bound / rate - 1) ** 2));
}

/** A reaction whose curves are ready to be evaluated. */
export class Reaction {
  readonly equation: Equation;
  readonly reverse: ReverseRate | undefined;
  private readonly curve: CurveFunction;
  private bounds: ReturnType<typeof errorFactor>[] | undefined;

  constructor(readonly data: ReactionData) {
    this.equation = parseEquation(data.reaction);
    this.reverse = this.equation.weak ? undefined : (data.reverse ?? detailedBalance(this.equation));
    const threshold = -(this.reverse?.q9 ?? 0);
    const { rate } = data;
    const isTable = typeof rate === 'object' && 'table' in rate;
    this.curve = threshold > 0 && isTable ? aboveThreshold(rate.table, threshold) : compileCurve(rate);
    if (threshold > 0) this.requireThreshold(threshold);
    if (this.reverse === undefined && !this.equation.weak && !data.mayBeOneWay) {
      throw invalidArgument(
        `The reverse rate of ${this.equation.name} is unknown, for the masses and spins of its nuclei are not all ` +
          'built in. Give it as reverse: {factor, q9}, or take the reaction from a REACLIB file that has both directions.',
      );
    }
  }

  /** A rate that costs energy and does not fall as it must would make its reverse grow without bound. */
  private requireThreshold(threshold: number): void {
    const [cold, warm] = [0.02, 0.2]
      .map((t9) => Math.max(t9, threshold / 400))
      .map((t9) => this.rate(new Heat().set(t9)) * Math.exp(threshold / t9));
    if (cold < Math.max(1e3 * warm, FASTEST_RATE)) return;
    throw invalidArgument(
      `${this.equation.name} costs ${brief(threshold * (GIGAKELVIN / MEV))} MeV, but its rate does not fall as ` +
        `exp(-${brief(threshold)} / T9). Check the direction of the reaction.`,
    );
  }

  /** A fit that turns negative gives 0. */
  rate(heat: Heat): number {
    return Math.max(this.curve(heat), 0);
  }

  /** The factor of one standard deviation upwards (sign 1) or downwards (sign -1). */
  bound(heat: Heat, sign: 1 | -1): number {
    this.bounds ??= [errorFactor(this.data.error, 1), errorFactor(this.data.error, -1)];
    return this.bounds[sign > 0 ? 0 : 1](heat, this.rate(heat));
  }
}
