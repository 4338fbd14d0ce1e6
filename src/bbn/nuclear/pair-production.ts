import { polynomial } from '../../numerics/polynomial.js';
import { FINE_STRUCTURE as ALPHA, ELECTRON_MASS } from '../../thermo/constants.js';
import { GIGAKELVIN, MEV } from '../constants.js';
import type { CurveFunction } from './curve.js';
import type { Reaction } from './reaction.js';

// A capture may emit a pair in place of its photon. Pitrou and Pospelov (2020), with the factors as PRIMAT states them.

const NEUTRON_CAPTURE = Float64Array.of(
  1.0003328617393168,
  1.0013475534938917e-4,
  4.089993260910648e-5,
  -1.1824673537229535e-5,
  1.0522377796855455e-6,
);
const MOST_IN_NEUTRON_CAPTURE = 1.0009003934476768;
const DIPOLE_CAPTURES = new Set([
  'H2 + p -> He3 + g',
  'H3 + p -> He4 + g',
  'He4 + H3 -> Li7 + g',
  'He4 + He3 -> Be7 + g',
]);

/** Kroll's factor of an electric dipole transition, whose energy is in units of the electron mass. */
function dipoleFactor(energy: number): number {
  const log = Math.log(2 * energy);
  return (
    1 + (ALPHA / Math.PI) * ((2 / 3) * log - 10 / 9 + (0.75 * (1 + 2 * log)) / (energy * energy * energy * energy))
  );
}

/** The factor of the rate, for the five reactions that have one. */
export function pairProduction({ equation, reverse }: Reaction): CurveFunction | undefined {
  if (equation.name === 'p + n -> H2 + g') {
    return ({ t9 }) => Math.min(MOST_IN_NEUTRON_CAPTURE, polynomial(NEUTRON_CAPTURE, t9));
  }
  if (reverse === undefined || !DIPOLE_CAPTURES.has(equation.name)) return undefined;
  const [first, second] = equation.reactants;
  const gamowPeak = 0.122 * MEV * Math.cbrt(((first.Z * second.Z) ** 2 * first.A * second.A) / (first.A + second.A));
  return ({ cubeRoot }) => dipoleFactor((reverse.q9 * GIGAKELVIN + gamowPeak * cubeRoot * cubeRoot) / ELECTRON_MASS);
}
