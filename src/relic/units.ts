/** 1 GeV^-2 in pb. */
export const PICOBARN = 3.8937966e8;
/** 1 pb times the speed of light, in cm³/s. */
export const CM3_PER_SECOND = 2.99792458e-26;
/** Ω h² for m Y = 1 GeV: today's entropy density, 2891.2 cm^-3, over ρ_c/h² = 1.0537e-5 GeV cm^-3. */
export const OMEGA_PER_GEV = 2891.2 / 1.0537e-5;
