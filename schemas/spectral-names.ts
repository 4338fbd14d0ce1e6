export const FAMILIES = [
  'chebyshev',
  'legendre',
  'jacobi',
  'laguerre',
  'hermite',
  'inverse-gamma',
  'touchard',
] as const;
export const HALF_LINE_MAPS = ['rational', 'exponential', 'logarithmic'] as const;
export const MAPS = ['affine', 'power', 'log', ...HALF_LINE_MAPS] as const;
export const TESTS = ['collocation', 'least-squares', 'galerkin', 'tau'] as const;
export const LAPLACE_METHODS = ['spline', 'cosine'] as const;
export const SOLUTION_KIND = 'spectral-function';
