import { InputError } from '../errors.js';
import { solveOde } from '../numerics/ode.js';
import { brief } from '../wording.js';

/** b0, b1, ... of dαs/d ln μ² = -Σ b_i αs^(i+2), one for each loop, at a fixed number of flavours. */
export type BetaFunction = readonly number[];

export function oneLoopBeta(nf: number): BetaFunction {
  return [(33 - 2 * nf) / (12 * Math.PI)];
}

function belowLandauPole(q2: number): InputError {
  const message = `alpha_s has no value at Q = ${brief(Math.sqrt(q2))} GeV, which is at or below its Landau pole.`;
  return new InputError('OUT_OF_RANGE', message);
}

/** αs at `q2`, from its value at `fromQ2`: the exact solution of the truncated equation. */
export function runCoupling(beta: BetaFunction, alphas: number, fromQ2: number, q2: number): number {
  const distance = Math.log(q2 / fromQ2);
  let inverse = 1 / alphas + (beta[0] ?? 0) * distance;
  if (beta.length > 1) {
    // 1/αs is nearly linear in ln μ², so the solver takes few steps.
    const slope = (_: number, y: Float64Array, out: Float64Array): void => {
      out[0] = y[0] > 0 ? beta.reduceRight((sum, b) => b + sum / y[0], 0) : Number.NaN;
    };
    try {
      [inverse] = solveOde(slope, [1 / alphas], 0, distance, { relative: 1e-13 });
    } catch {
      throw belowLandauPole(q2);
    }
  }
  if (!(inverse > 0)) throw belowLandauPole(q2);
  return 1 / inverse;
}

/** αs as its expansion in 1/ln(Q²/Λ²), with a term for each loop, up to five. */
export function couplingFromLambda(beta: BetaFunction, lambda: number, q2: number): number {
  const logarithm = Math.log(q2 / lambda ** 2);
  if (!(logarithm > 0)) throw belowLandauPole(q2);
  const [b0, b1, b2, b3, b4] = beta;
  const l = Math.log(logarithm);
  const step = 1 / (b0 * b0 * logarithm);
  const terms = [
    1,
    -b1 * l,
    b1 * b1 * (l * l - l - 1) + b0 * b2,
    -(b1 ** 3 * (l ** 3 - 2.5 * l * l - 2 * l + 0.5) + 3 * b0 * b1 * b2 * l - 0.5 * b0 * b0 * b3),
    b1 ** 4 * (l ** 4 - (13 / 3) * l ** 3 - 1.5 * l * l + 4 * l + 7 / 6) +
      3 * b0 * b1 * b1 * b2 * (2 * l * l - l - 1) +
      b0 * b0 * ((5 * b2 * b2 + b0 * b4) / 3 - b1 * b3 * (2 * l + 1 / 6)),
  ];
  return terms.slice(0, beta.length).reduceRight((sum, term) => term + step * sum, 0) / (b0 * logarithm);
}
