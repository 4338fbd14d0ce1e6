/** The colour factors of SU(3). */
export const CA = 3;
export const CF = 4 / 3;
export const TR = 1 / 2;
