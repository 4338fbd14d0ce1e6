// The fixed vocabularies of files and cards. This file does not load zod, so any layer may import it.

export const INTERPOLATIONS = ['lagrange', 'chebyshev', 'spline'] as const;
export const X_MAPS = ['log-linear', 'log', 'sqrt-log', 'logit'] as const;
export const SCALE_MAPS = ['log-log', 'log'] as const;

export const CONVOLUTION_TYPES = ['pdf', 'polarised-pdf', 'fragmentation', 'polarised-fragmentation'] as const;
export const INTERPOLATORS = ['logcubic', 'cubic', 'log', 'linear'] as const;
export const EXTRAPOLATORS = ['continuation', 'nearest', 'error'] as const;
export const BOSONS = ['gamma-z', 'w-plus', 'w-minus'] as const;

/** Functions of two scales, named as in fastNLO and listed in the order of PineAPPL's tags. */
export const SCALE_FUNCTIONS = [
  'quadraticSum',
  'quadraticMean',
  'quadraticSumOver4',
  'linearMean',
  'linearSum',
  'max',
  'min',
  'prod',
  's2plusS1half',
  'pow4Sum',
  'wgtAvg',
  's2plusS1fourth',
  'expProd2',
] as const;

/** What an FK table takes for granted at its input scale: that so many flavours exist, and with Sym that the last equals its antiquark. */
export const FLAVOUR_ASSUMPTIONS = [
  'Nf3Sym',
  'Nf3Ind',
  'Nf4Sym',
  'Nf4Ind',
  'Nf5Sym',
  'Nf5Ind',
  'Nf6Sym',
  'Nf6Ind',
] as const;
