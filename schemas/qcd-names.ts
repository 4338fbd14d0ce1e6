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

export const STRUCTURE_FUNCTIONS = ['F2', 'FL', 'xF3', 'xg1'] as const;
export const DIS_OBSERVABLES = [...STRUCTURE_FUNCTIONS, 'reduced', 'differential'] as const;
export const EXCHANGES = ['photon', 'interference', 'Z', 'neutral', 'W+', 'W-', 'charged'] as const;
export const LEPTONS = ['electron', 'positron', 'neutrino', 'antineutrino'] as const;
export const TARGETS = ['proton', 'neutron', 'deuteron', 'isoscalar'] as const;
export const HEAVY_APPROXIMATIONS = ['combined', 'blend', 'high-q2'] as const;
export const OUTSIDE_CHOICES = ['error', 'zero', 'extrapolate'] as const;
export const EVOLUTION_METHODS = ['chebyshev', 'qcdnum', 'candia', 'laguerre', 'constrained-mc'] as const;
export const CANDIA_SOLUTIONS = ['exact', 'truncated'] as const;
export const LAGUERRE_FORMS = ['expanded', 'operator'] as const;
export const LAGUERRE_SOLVERS = ['exponential', 'recursion'] as const;
export const LAGUERRE_MAPS = ['rational', 'linear', 'tangent'] as const;
export const MONTE_CARLO_MODES = ['mean-value', 'hit-or-miss'] as const;
export const EVENT_GENERATORS = ['constrained', 'forward'] as const;
export const INTERPOLATIONS_IN_X = ['linear', 'quadratic'] as const;
