import { UnsupportedError } from '../errors.js';
import { polynomial } from '../numerics/polynomial.js';
import { type BetaFunction, couplingFromLambda, runCoupling } from '../qcd/coupling.js';

/** The flavour scheme of a set's coupling. */
export interface FlavourScheme {
  readonly loops: number;
  /** Of d, u, s, c, b and t, in GeV. */
  readonly masses: readonly number[];
  readonly thresholds: readonly number[];
  /** The bounds of nf; they are equal in a fixed scheme. */
  readonly fewestFlavours: number;
  readonly mostFlavours: number;
}

// Coefficients of powers of nf, rounded as in LHAPDF 6 (arXiv:1412.7420): with exact ones a set's αs moves by 1e-8.
const BETA = [
  [0.875352187, -0.053051647],
  [0.6459225457, -0.0802126037],
  [0.719864327, -0.14090449, 0.00303291339],
  [1.172686, -0.2785458, 0.01624467, 0.0000601247],
  [1.714138, -0.5940794, 0.05607482, -0.0007380571, -0.00000587968],
];
/** Matching at an MSbar mass: for each power of αs/π, the coefficients of powers of the number of light flavours. */
const MATCHING = {
  down: [[1], [0], [0.152778], [0.972057, -0.0846515], [5.17035, -1.00993, -0.0219784]],
  up: [[1], [0], [-0.152778], [-0.972057, 0.0846515], [-5.10032, 1.00993, 0.0219784]],
};

function beta({ loops }: FlavourScheme, nf: number): BetaFunction {
  return BETA.slice(0, loops).map((row) => polynomial(row, nf));
}

function flavoursAt({ thresholds, fewestFlavours, mostFlavours }: FlavourScheme, q2: number): number {
  const active = thresholds.findLastIndex((threshold) => threshold * threshold < q2) + 1;
  return Math.min(mostFlavours, Math.max(fewestFlavours, active));
}

/** LHAPDF's type `analytic`. `lambdas` holds Λ in GeV for every nf of the scheme. */
export function analyticCoupling(scheme: FlavourScheme, lambdas: ReadonlyMap<number, number>): (q2: number) => number {
  return (q2) => {
    const nf = flavoursAt(scheme, q2);
    return couplingFromLambda(beta(scheme, nf), lambdas.get(nf) as number, q2);
  };
}

/** LHAPDF's type `ode`, solved at each call and not tabulated, so it is more exact than LHAPDF at low Q. */
export function solvedCoupling(
  name: string,
  scheme: FlavourScheme,
  alphas: number,
  mu: number,
): (q2: number) => number {
  return (q2) => {
    const wanted = flavoursAt(scheme, q2);
    let [value, at] = [alphas, mu * mu];
    for (let nf = flavoursAt(scheme, at); nf !== wanted; nf += Math.sign(wanted - nf)) {
      const light = wanted > nf ? nf : nf - 1;
      const [threshold, mass] = [scheme.thresholds[light], scheme.masses[light]];
      if (threshold !== mass) {
        const message =
          `${name}: AlphaS_Type ode is matched only where a threshold equals its mass, ` +
          `not at ${threshold} GeV for a mass of ${mass} GeV. Use the set's table (AlphaS_Type ipol).`;
        throw new UnsupportedError('UNSUPPORTED', message);
      }
      const threshold2 = threshold * threshold;
      value = runCoupling(beta(scheme, nf), value, at, threshold2);
      const series = MATCHING[wanted > nf ? 'up' : 'down'].slice(0, scheme.loops + 1);
      value *= polynomial(
        series.map((row) => polynomial(row, light)),
        value / Math.PI,
      );
      at = threshold2;
    }
    return runCoupling(beta(scheme, wanted), value, at, q2);
  };
}
