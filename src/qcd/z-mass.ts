/** In GeV: the scale at which couplings are quoted and compared. */
export const Z_MASS = 91.1876;
