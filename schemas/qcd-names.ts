export const ORDERS = ['LO', 'NLO', 'NNLO', 'aN3LO'] as const;
export const DENSITY_TYPES = ['unpolarised', 'helicity', 'transversity', 'time-like', 'linear-gluon'] as const;
export const MASS_SCHEMES = ['pole', 'MSbar'] as const;
export const DOWNWARD_FORMS = ['series', 'inverse'] as const;
export const KERNEL_VARIANTS = ['exact', 'parameterised'] as const;

/** In the order of their PDG ids. */
export const QUARK_LETTERS = ['d', 'u', 's', 'c', 'b', 't'] as const;
/** What the input of an evolution can give a formula for. */
export const INPUT_NAMES = [
  'g',
  ...QUARK_LETTERS.flatMap((quark) => [quark, `${quark}bar`, `${quark}_v`, `${quark}_p`] as const),
] as const;
