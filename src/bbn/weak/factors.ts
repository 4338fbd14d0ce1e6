import { gamma } from '../../numerics/gamma.js';
import { dilog } from '../../numerics/polylogarithm.js';
import { FINE_STRUCTURE as ALPHA, ELECTRON_MASS, HBAR_C } from '../../thermo/constants.js';
import { MASS_GAP, NEUTRON_MASS, PROTON_MASS } from '../constants.js';

// The corrections to n <-> p of Pitrou, Coc, Uzan and Vangioni, Phys. Rept. 754 (2018) 1, section III and appendix B.
// Energies and momenta are in units of the electron mass.

const PROTON_RADIUS = (0.8409e-13 * ELECTRON_MASS) / HBAR_C;
const AXIAL_COUPLING = 1.2756;
/** (μ_p - μ_n - 1) / 2 in nuclear magnetons. */
const WEAK_MAGNETISM = (2.79284734463 + 1.91304273 - 1) / 2;

/** The Coulomb factor of a slow electron at a point charge. */
export function sommerfeldFactor(p: number): number {
  const y = (2 * Math.PI * ALPHA * Math.hypot(1, p)) / p;
  return -y / Math.expm1(-y);
}

/** The relativistic Fermi function of an electron at the radius of the proton. */
export function fermiFunction(p: number): number {
  const s = Math.sqrt(1 - ALPHA * ALPHA);
  const eta2 = (ALPHA * ALPHA * (1 + p * p)) / (p * p);
  // |Γ(s + iη)|² over |Γ(1 + iη)|², from the product form of each.
  let ratio = gamma(s) ** 2;
  for (let k = 0; k < 100; k++) ratio *= (1 + eta2 / (1 + k) ** 2) / (1 + eta2 / (s + k) ** 2);
  return (2 * (1 + s) * (2 * p * PROTON_RADIUS) ** (2 * s - 2) * ratio * sommerfeldFactor(p)) / gamma(2 * s + 1) ** 2;
}

/** The resummed long- and short-distance factors of Czarnecki, Marciano and Sirlin (2004). */
const LONG_DISTANCE = 1.02094 + (ALPHA / Math.PI) * 0.891 - 4.3e-4;
const SHORT_DISTANCE = 1.02248 + (Math.log(PROTON_MASS / 1.2) - 0.34) / (2 * Math.PI * 134) - 1e-4;

/** The radiative factor at zero temperature, with Sirlin's function, for a photon of at most `mostEnergy`. */
export function radiativeFactor(p: number, mostEnergy: number): number {
  const energy = Math.hypot(1, p);
  const beta = p / energy;
  const rapidity = Math.asinh(p);
  const r = rapidity / beta;
  const share = mostEnergy / energy;
  // Sirlin's 3 ln(m_p / m_e), less the 3 ln(m_p / 2Δ) that the long-distance factor holds.
  const sirlin =
    3 * Math.log((2 * MASS_GAP) / ELECTRON_MASS) -
    0.75 +
    4 * (r - 1) * (share / 3 - 1.5 + Math.log(2 * mostEnergy)) +
    r * (2 * (1 + beta * beta) + (share * share) / 6 - 4 * rapidity) -
    (4 / beta) * dilog((2 * beta) / (1 + beta));
  return (1 + (ALPHA / (2 * Math.PI)) * sirlin) * LONG_DISTANCE * SHORT_DISTANCE;
}

/**
 * The terms of first order in 1/M, for the direction n -> p (sign 1) or p -> n (sign -1). E is negative for a positron,
 * and ν is the energy of the neutrino that comes in. With its occupation g, they are
 * (c[0] + c[1] T) g + (c[2] + c[3] T) g' + c[4] T g'', where a prime is a derivative by ν.
 */
export function recoilTerms(sign: number, E: number, nu: number, weakMagnetism: boolean): number[] {
  const gA = sign * AXIAL_COUPLING;
  const norm = 1 + 3 * gA * gA;
  const shift = weakMagnetism ? 4 * WEAK_MAGNETISM * gA : 0;
  const [left, right, mixed] = [((1 + gA) ** 2 + shift) / norm, ((1 - gA) ** 2 - shift) / norm, (gA * gA - 1) / norm];
  const M = (sign > 0 ? PROTON_MASS : NEUTRON_MASS) / ELECTRON_MASS;
  const p2 = E * E - 1;
  // Each row is the factor of a derivative of ν^n g: n, the order of the derivative, the power of T, and the factor.
  const rows = [
    [2, 0, 0, (left * p2) / (M * E)],
    [3, 0, 0, -right / M],
    [4, 1, 0, 1 / (2 * M)],
    [2, 1, 0, p2 / (2 * M)],
    [3, 1, 0, (mixed * p2) / (3 * M * E)],
    [2, 0, 1, (-3 * mixed) / M],
    [3, 1, 1, -(left + right) / M],
    [2, 1, 1, ((left + right) * p2) / (M * E) - 1.5 * (1 - (NEUTRON_MASS / PROTON_MASS) ** sign)],
    [4, 2, 1, 1 / (2 * M)],
    [2, 2, 1, p2 / (2 * M)],
    [3, 2, 1, (mixed * p2) / (3 * M * E)],
  ];
  const c = [0, 0, 0, 0, 0];
  for (const [n, order, thermal, factor] of rows) {
    const derivatives = [nu ** n, n * nu ** (n - 1), n * (n - 1) * nu ** (n - 2)];
    c[thermal] += factor * derivatives[order];
    if (order > 0) c[2 + thermal] += factor * order * derivatives[order - 1];
    if (order > 1) c[4] += factor * derivatives[0];
  }
  return c;
}
