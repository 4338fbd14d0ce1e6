/** Those that have finite-volume shifts. */
export const MESON_QUANTITIES = ['mpi', 'mk', 'meta', 'fpi', 'fk', 'feta'] as const;
export const CHIRAL_QUANTITIES = [...MESON_QUANTITIES, 'qqup', 'qqstrange'] as const;
export type MesonQuantity = (typeof MESON_QUANTITIES)[number];
export type ChiralQuantity = (typeof CHIRAL_QUANTITIES)[number];

/** The order in p, and whether the part holds the L_i, the C_i or the rest. */
export const CHIRAL_PARTS = ['4L', '4R', '6L', '6C', '6R'] as const;
export const VOLUME_PARTS = ['4V', '6LV', '6RV'] as const;
export type ChiralPart = (typeof CHIRAL_PARTS)[number];
export type VolumePart = (typeof VOLUME_PARTS)[number];

export const CHIRAL_ORDERS = ['p4', 'p6'] as const;
export type ChiralOrder = (typeof CHIRAL_ORDERS)[number];
export const VOLUME_METHODS = ['theta', 'bessel'] as const;
export type VolumeMethod = (typeof VOLUME_METHODS)[number];
export const LARGE_NC_RULES = ['ignore', 'zero', 'third'] as const;
export type LargeNcRule = (typeof LARGE_NC_RULES)[number];

export const INPUT_NAMES = ['mpi', 'mk', 'meta', 'fpi', 'mu'] as const;

const numbered = (letter: string, count: number): string[] =>
  Array.from({ length: count }, (_, k) => `${letter}${k + 1}`);
export const P4_CONSTANTS: readonly string[] = [...numbered('L', 10), ...numbered('H', 2)];
export const P6_CONSTANTS: readonly string[] = numbered('C', 94);
/** The order of the constants in a set, and in a gradient. */
export const LEC_NAMES: readonly string[] = Object.freeze([...P4_CONSTANTS, ...P6_CONSTANTS]);

export const VOLUME_TABLE = 'chiral';
