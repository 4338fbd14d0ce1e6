import type { Masses2 } from '../loops/sunset.js';

/*
 * Bijnens, Boström and Lähde, arXiv:1311.3531. With Schwinger parameters a, U = a₁a₂ + a₂a₃ + a₃a₁ and L = 1,
 *
 *   H^V = -k² Σ ∫ d³a w/U² exp[-Σ a m² + p² a₁a₂a₃/U - (a₁ v₁² + a₂ v₂² + a₃ v₃²)/4U]
 *
 * over whole vectors with v₁ = v₂ - v₃, not all 0. The weight w is 1, a₂a₃/U, its square, and ((a₂v₂ + a₃v₃)ₓ/2U)² for
 * H, H1, H21 and H27; the slope in p² has a further a₁a₂a₃/U. Where one v is 0, that line alone wraps the box, and the
 * bubble of the other two needs a subtraction. The terms in which two momenta wrap it are finite.
 */

/** A sunset in units of L. */
export interface Diagram {
  readonly masses2: Masses2;
  readonly p2: number;
}

/** The integrals are H, H1, H21 and H27, and then their slopes, without the factor -k² and at μL = 1. */
export const TERM_COUNT = 8;

/** The step of the quadratures, and how far below the leading term, in the exponent, sums and ranges end. */
export interface Level {
  readonly step: number;
  readonly depth: number;
}

/** One line wraps the box. Of the other two, `far` has the share 1 - x of their Schwinger parameters. */
export interface Family {
  readonly own: number;
  readonly near: number;
  readonly far: number;
  /** The wrapping line is the first, whose momentum is in the numerator. Otherwise the first is `near`. */
  readonly isFirst: boolean;
}

export function familiesOf([a, b, c]: Masses2): Family[] {
  return [
    { own: a, near: b, far: c, isFirst: true },
    { own: b, near: a, far: c, isFirst: false },
    { own: c, near: a, far: b, isFirst: false },
  ];
}

/** For H, H1, H21 and H27: the integrals over x of the weight where the bubble shrinks, and of -ln x(1 - x) times it. */
export function shrunkWeights({ isFirst }: Family): { plain: number[]; logarithm: number[] } {
  if (isFirst) return { plain: [1, 0, 0, 1], logarithm: [2, 0, 0, 2] };
  return { plain: [1, 1 / 2, 1 / 3, 1 / 3], logarithm: [2, 1, 13 / 18, 13 / 18] };
}

/** The rate at which the integrand falls with the Schwinger parameter of one mass, beside another and at p². */
export function fallRate(own: number, other: number, p2: number): number {
  return own * own - Math.max(0, Math.sqrt(Math.max(0, p2)) - other) ** 2;
}

/** The sunset falls with the size of the box as the exponential of this mass. */
export function lightestMass({ masses2, p2 }: Diagram): number {
  const rates = familiesOf(masses2).map(({ own, near, far }) =>
    fallRate(Math.sqrt(own), Math.sqrt(near) + Math.sqrt(far), p2),
  );
  return Math.sqrt(Math.min(...rates));
}

/** Adds one point to the integrals: `plain` and `spatial` carry the weights of H and H27, and `share` is that of H1. */
export function addTerms(sums: Float64Array, at: number, plain: number, share: number, spatial: number): void {
  sums[at] += plain;
  sums[at + 1] += plain * share;
  sums[at + 2] += plain * share * share;
  sums[at + 3] += spatial;
}
