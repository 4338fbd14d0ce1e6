import { polynomial } from '../../numerics/polynomial.js';
import { GIGAKELVIN } from '../constants.js';
import type { WeakPair } from './integrals.js';

// Polynomials in T / m_e. Serpico et al. (2004), as AlterBBN 2.2 has them.
const TO_PROTON = Float64Array.of(
  1,
  0.15735,
  4.6172,
  -40.52,
  138.75,
  -59.898,
  66.752,
  -16.705,
  3.8071,
  -0.3914,
  0.02359,
  -8.3696e-5,
  -4.2095e-5,
  1.7675e-6,
);
const TO_NEUTRON = Float64Array.of(
  -0.62173,
  22.211,
  -72.798,
  115.71,
  -11.763,
  45.521,
  -3.7973,
  0.41266,
  -0.02621,
  8.7934e-4,
  -1.2016e-5,
);
/** The electron mass in 10⁹ K that goes with the fit, and the m_e / T above which p -> n is left out. */
const [ELECTRON_T9, FROZEN] = [5.929862032115561, 5.10999];

/** The fit holds up to this temperature in GeV. A plasma that is reheated beyond it forgets its n/p as it cools. */
export const HOTTEST_FIT = 0.01;

/** The corrected rates of the standard history, at a photon temperature in GeV. */
export function fittedRates(T: number): WeakPair {
  const t = Math.min(T, HOTTEST_FIT) / GIGAKELVIN / ELECTRON_T9;
  return {
    toProton: Math.exp(-0.33979 * t) * polynomial(TO_PROTON, t),
    toNeutron: 1 / t < FROZEN ? Math.exp(-2.8602 / t) * polynomial(TO_NEUTRON, t) : 0,
  };
}
