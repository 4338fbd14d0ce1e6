import { gaussRule } from '../../numerics/graded-rule.js';
import { scaledBessel } from '../abundance/network.js';
import { pairMomentum } from '../amplitudes/amplitude.js';

/** A particle in a medium: its mass over T, and η = 1 for a boson, -1 for a fermion, 0 without statistics. */
export type InMedium = readonly [number, number];

/** Above this E/T the occupation numbers of two products change K₁ by less than 1e-4. */
const DILUTE = 24;
const LAST_EXPONENT = 20;
const PANEL = 1;

/** ln(1 - η e^-E) */
const logVacancy = (eta: number, energy: number): number =>
  eta === 0 ? 0 : eta < 0 ? Math.log1p(Math.exp(-energy)) : Math.log(-Math.expm1(-energy));

/**
 * K₁(x) with the quantum statistics of a parent of mass x T and of its two products, or of a colliding pair:
 * the function K̃₁ of Bélanger, Boudjema, Goudelis, Pukhov and Zaldivar, arXiv:1801.03509.
 */
export function besselInMedium([x, parent]: InMedium, [a, etaA]: InMedium, [b, etaB]: InMedium): number {
  const p = pairMomentum(x, a, b);
  if (x > DILUTE || p === 0 || (parent === 0 && etaA === 0 && etaB === 0)) return scaledBessel(1, x) * Math.exp(-x);
  const [restA, restB] = [Math.hypot(a, p), Math.hypot(b, p)];
  // The variable is the parent's rapidity.
  const reach = Math.acosh(1 + LAST_EXPONENT / x);
  const panels = Math.max(2, Math.ceil(reach / PANEL));
  const { nodes, weights } = gaussRule(5);
  let sum = 0;
  for (let panel = 0; panel < panels; panel++) {
    for (let j = 0; j < nodes.length; j++) {
      const boost = Math.exp((reach * (panel + nodes[j])) / panels);
      const [cosh, sinh] = [(boost + 1 / boost) / 2, (boost - 1 / boost) / 2];
      // The least energies of the products, without the cancellation of a fast parent.
      const leastA = (cosh * a * a) / (restA + p) + p / boost;
      const leastB = (cosh * b * b) / (restB + p) + p / boost;
      const spread = 2 * p * sinh;
      const vacancies =
        logVacancy(etaA, leastA + spread) -
        logVacancy(etaA, leastA) +
        logVacancy(etaB, leastB + spread) -
        logVacancy(etaB, leastB);
      const boltzmann = Math.exp(-x * cosh);
      sum +=
        (weights[j] * sinh * sinh * boltzmann * (1 + vacancies / spread)) /
        ((1 - parent * boltzmann) * (1 - etaA * etaB * boltzmann));
    }
  }
  return (x * sum * reach) / panels;
}
