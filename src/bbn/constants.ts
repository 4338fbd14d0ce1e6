import { ZETA3 } from '../numerics/polylogarithm.js';
import { BOLTZMANN, HBAR_C } from '../thermo/constants.js';

// Masses are in GeV.
export const NEUTRON_MASS = 0.93956542052;
export const PROTON_MASS = 0.93827208816;
export const ATOMIC_MASS = 0.93149410242;
export const MASS_GAP = NEUTRON_MASS - PROTON_MASS;
export const MEV = 1e-3;
/** 10⁹ K in GeV. */
export const GIGAKELVIN = 1e9 * BOLTZMANN;

/** A number density in GeV³, as moles in a cm³. */
export const MOLES_PER_CM3 = 1 / (6.02214076e23 * HBAR_C ** 3);
/** η over Ω_b h², for a microwave background of 2.7255 K and 24.7% of helium, as in PRIMAT. */
export const ETA_PER_OMEGA_B = 2.737484e-8;
/** Ω_c / Ω_b */
export const DARK_MATTER_PER_BARYON = 0.11933 / 0.02242;

export function photonNumber(T: number): number {
  return ((2 * ZETA3) / Math.PI ** 2) * T * T * T;
}
