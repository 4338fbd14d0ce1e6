import { convolve } from '../../convolve/convolve.js';
import { evolve } from '../../src/evolution/evolve.js';

export const THEORY = {
  order: 'NLO',
  mu0: 1.65,
  alphas: { value: 0.118, mu: 91.2 },
  masses: { c: 1.51, b: 4.92 },
} as const;

/** Every parton differs from every other, so that no wrong flavour can hide. */
export const INPUT = {
  g: '1.7 x^-0.1 (1-x)^5',
  u_v: '5.1072 x^0.8 (1-x)^3',
  d_v: '3.06432 x^0.8 (1-x)^4',
  dbar: '0.19 x^-0.1 (1-x)^6',
  ubar: '(1-x) * dbar',
  s: '0.08 x^-0.12 (1-x)^6',
  sbar: '0.07 x^-0.11 (1-x)^7',
  c: '0.02 x^-0.1 (1-x)^6',
  cbar: '0.01 x^-0.15 (1-x)^8',
};

export const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.max(...Array.from(a, (value, k) => (value === b[k] ? 0 : Math.abs(value / b[k] - 1))));

/** The table with the input, against the grid with the evolved input. */
export function closureOf(grid, table, theory = THEORY as object, input = INPUT as object, options = {}) {
  const pdf = evolve({ ...theory, input, tolerance: 1e-7, xMin: 1e-7 } as never);
  return largestDifference(convolve(table, pdf), convolve(grid, pdf, options));
}
