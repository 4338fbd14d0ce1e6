/** GeV; G = 1 / PLANCK_MASS². */
export const PLANCK_MASS = 1.22091e19;
/** GeV s */
export const HBAR = 6.582119569e-25;
/** GeV cm */
export const HBAR_C = 1.973269804e-14;
/** GeV / K */
export const BOLTZMANN = 8.617333262e-14;
export const CM_PER_MPC = 3.085677581e24;
/** The temperature of the microwave background, 2.7255 K, in GeV. */
export const TEMPERATURE_TODAY = 2.7255 * BOLTZMANN;
/** GeV */
export const ELECTRON_MASS = 0.51099895e-3;
/** At zero momentum. */
export const FINE_STRUCTURE = 1 / 137.035999084;
