/** The kinds of tables and cards, and the keywords in them, free of zod. */
export const RECOIL_TABLE = 'recoil';
export const LINE_OF_SIGHT_TABLE = 'line-of-sight';
export const PROPAGATION_TABLE = 'propagation';
export const COLLIDER_CARD = 'model-collider';

export const STATISTICS = ['poisson', 'feldman-cousins', 'maximum-gap', 'chi2'] as const;
/** The nodes of each panel on the axis `source` of a propagation table. Neighbours share their ends. */
export const SOURCE_ORDER = 5;
/** The axis `product` of a recoil table: the amplitudes pp, pn and nn without spin, and 00, 01 and 11 in isospin with it. */
export const RECOIL_PRODUCTS = 6;
/** The axis `emission` of a propagation table. */
export const EMISSIONS = ['annihilation', 'decay'] as const;
