import { invalidArgument } from '../../errors.js';
import { findRoot } from '../../numerics/root.js';
import { solveStiff } from '../../numerics/stiff/solve.js';
import { PLANCK_MASS } from '../../thermo/constants.js';
import type { DegreesOfFreedom } from '../../thermo/degrees-of-freedom.js';
import { entropyDensity, hubbleOfDensity, radiationDensity } from '../../thermo/expansion.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import type { History } from './cosmology.js';

/** An inflaton that decays slowly into radiation. Both rates are in GeV. */
export interface Inflaton {
  /** The expansion rate at the end of inflation, when there is nothing else. */
  readonly hubble: number;
  readonly width: number;
}

export interface Reheating {
  /** GeV: where radiation and inflaton have the same density. */
  readonly temperature: number;
  readonly highestTemperature: number;
  /** At the last temperature; it is 1 at the end of inflation. */
  readonly scaleFactor: number;
}

/** ln a of the first step, over which the radiation grows linearly from nothing. */
const FIRST_STEP = 1e-7;
/** Γ/H levels off here, when no inflaton is left. To switch the term off would make the solver chatter. */
const FASTEST_DECAY = 1e3;
/** ln of the inflaton's share of the density below which it no longer makes entropy. */
const GONE = -20;

/** Equations 25 to 28 of the micrOMEGAs 6 manual, in ln ρ_φ and ln T. The clock of the history is ln a. */
export function inflatonHistory(
  dof: DegreesOfFreedom,
  inflaton: Inflaton,
  end: number,
): { history: History; reheating: Reheating; peak: number } {
  refuseUnknownKeys(inflaton, new Set(['hubble', 'width']), 'inflaton');
  const { hubble, width } = inflaton;
  if (!(width > 0 && width < hubble && hubble < PLANCK_MASS)) {
    throw invalidArgument(
      `The inflaton needs 0 < width < hubble < M_Planck, not ${quote(width)} and ${quote(hubble)} GeV.`,
    );
  }
  const density = (3 * (hubble * PLANCK_MASS) ** 2) / (8 * Math.PI);
  const expansion = (y: Float64Array): number =>
    hubbleOfDensity(Math.exp(y[0]) + radiationDensity(dof, Math.exp(y[1])));
  const derivative = (_: number, y: Float64Array, out: Float64Array): void => {
    if (!Number.isFinite(y[0] + y[1])) return void out.fill(Number.NaN);
    const temperature = Math.exp(y[1]);
    const decay = FASTEST_DECAY * Math.tanh(width / expansion(y) / FASTEST_DECAY);
    out[0] = -decay - 3;
    out[1] =
      ((decay * Math.exp(y[0])) / (temperature * entropyDensity(dof, temperature)) - 3) / (3 + dof.hSlope(temperature));
  };
  const dominance = (y: Float64Array): number => y[0] - Math.log(radiationDensity(dof, Math.exp(y[1])));
  const first = findRoot(
    (logT) => Math.log((radiationDensity(dof, Math.exp(logT)) * hubble) / (width * density * FIRST_STEP)),
    -60,
    60,
  );
  const solution = solveStiff({ derivative }, [Math.log(density), first], FIRST_STEP, 300, {
    relative: 1e-10,
    absolute: 1e-7,
    until: (_, y) => Math.max(y[1] - Math.log(end), dominance(y) - GONE),
  });
  const slope = new Float64Array(2);
  const warming = (clock: number): number => {
    derivative(clock, solution.at(clock), slope);
    return slope[1];
  };
  const peak = findRoot(warming, FIRST_STEP, Math.min(1, solution.end));
  const temperatureAt = (clock: number): number => Math.exp(solution.at(clock)[1]);
  const equality = findRoot((clock) => dominance(solution.at(clock)), FIRST_STEP, solution.end);
  const lastEntropy = entropyDensity(dof, temperatureAt(solution.end));
  const history: History = {
    from: FIRST_STEP,
    to: solution.end,
    at(clock) {
      const y = solution.at(Math.min(solution.end, Math.max(FIRST_STEP, clock)));
      return {
        temperature: Math.exp(y[1]),
        volume: Math.exp(3 * (clock - solution.end)) / lastEntropy,
        pace: 1 / expansion(y),
      };
    },
  };
  return {
    history,
    peak,
    reheating: {
      temperature: temperatureAt(equality),
      highestTemperature: temperatureAt(peak),
      scaleFactor: Math.exp(solution.end),
    },
  };
}
