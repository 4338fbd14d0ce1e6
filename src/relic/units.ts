/** 1 GeV^-2 in pb. */
export const PICOBARN = 3.8937966e8;
/** 1 pb times the speed of light, in cm³/s. */
export const CM3_PER_SECOND = 2.99792458e-26;
/** Ω h² for m Y = 1 GeV: today's entropy density, 2891.2 cm^-3, over ρ_c/h² = 1.0537e-5 GeV cm^-3. */
export const OMEGA_PER_GEV = 2891.2 / 1.0537e-5;
/** 1 pb in cm². */
export const CM2_PER_PB = 1e-36;
/** The speed of light in km/s. */
export const LIGHT = 299792.458;
/** ħc in GeV fm. */
export const GEV_FERMI = 0.1973269804;
export const GEV_PER_KG = 5.609588603e26;
export const CM_PER_KPC = 3.0856775814914e21;
export const SECONDS_PER_YEAR = 3.15576e7;
