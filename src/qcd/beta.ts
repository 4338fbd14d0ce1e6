import { ZETA3 } from '../numerics/polylogarithm.js';
import { polynomial } from '../numerics/polynomial.js';

/** In powers of nf. van Ritbergen, Vermaseren and Larin, hep-ph/9701390. */
const BETA = [
  [11, -2 / 3],
  [102, -38 / 3],
  [2857 / 2, -5033 / 18, 325 / 54],
  [149753 / 6 + 3564 * ZETA3, -1078361 / 162 - (6508 / 27) * ZETA3, 50065 / 162 + (6472 / 81) * ZETA3, 1093 / 729],
];

/** b0, b1, ... of da/d ln μ² = -(b0 a² + b1 a³ + ...), with a = αs/4π. */
export function betaCoefficients(nf: number, loops = BETA.length): number[] {
  return BETA.slice(0, loops).map((row) => polynomial(row, nf));
}

/** [n][k]: the coefficient of a(μR)^(k+1) in a(μF)^(n+1), where `logarithm` is ln(μR²/μF²). */
export function shiftedPowers(nf: number, logarithm: number): number[][] {
  const [b0, b1, b2] = betaCoefficients(nf).map((b) => b * logarithm);
  return [
    [1, b0, b1 + b0 * b0, b2 + 2.5 * b0 * b1 + b0 ** 3],
    [0, 1, 2 * b0, 2 * b1 + 3 * b0 * b0],
    [0, 0, 1, 3 * b0],
    [0, 0, 0, 1],
  ];
}
