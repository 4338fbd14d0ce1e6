// The words of nucleosynthesis. They stand apart from the schemas so that the command's help loads no zod.

export const PRESETS = ['precise', 'alterbbn'] as const;
export const WEAK_RATES = ['computed', 'born-coulomb', 'fit', 'scaled-fit'] as const;
export const DECOUPLINGS = ['incomplete', 'instantaneous', 'alterbbn'] as const;
export const WIMP_PARTICLES = ['real-scalar', 'complex-scalar', 'majorana', 'dirac'] as const;
export const WIMP_COUPLINGS = ['neutrinos', 'electromagnetic', 'all-neutrinos'] as const;
export const ERROR_METHODS = ['covariance', 'linear', 'high-low', 'monte-carlo', 'none'] as const;
export const OBSERVABLES = ['Yp', 'D/H', 'He3/H', 'Li7/H', 'Li6/H', 'Be7/H'] as const;

export type Preset = (typeof PRESETS)[number];
export type Observable = (typeof OBSERVABLES)[number];
export type ErrorMethod = (typeof ERROR_METHODS)[number];

export const CORRECTIONS = [
  'coulomb',
  'radiative',
  'finiteMass',
  'weakMagnetism',
  'degenerateRecoil',
  'thermal',
  'spectralDistortions',
  'qedPlasma',
  'pairProduction',
] as const;

export type Correction = (typeof CORRECTIONS)[number];

export const HELIUM_FORMATS = ['camb', 'class'] as const;
