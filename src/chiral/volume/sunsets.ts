import type { VolumeMethod } from '../../../schemas/chiral-names.js';
import { InputError, UnsupportedError } from '../../errors.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import { LOOP_FACTOR, requireLoop, requirePositive } from '../loops/arguments.js';
import { tadpole } from '../loops/one-loop.js';
import { aboveThreshold, type Masses2, thresholdOf } from '../loops/sunset.js';
import { besselTerms } from './sunset-bessel.js';
import { type Diagram, familiesOf, lightestMass, shrunkWeights, TERM_COUNT } from './sunset-terms.js';
import { thetaTerms } from './sunset-theta.js';
import { requireMethod, type VolumeTadpoles, volumeTadpoles } from './tadpoles.js';

export interface VolumeOptions {
  /** Default `theta`, which is far faster. `bessel` is an independent check. */
  readonly method?: VolumeMethod;
  /** Of each sunset, relative; of one that nearly cancels, relative to a hundredth of its terms. Default 1e-5, and 1e-3 for `bessel`. */
  readonly tolerance?: number;
}

type Name = 'H' | 'H1' | 'H21' | 'H22' | 'H27';
/** The finite-volume parts, in the rest frame. A leading d is the derivative in p². */
export type VolumeSunsets = Readonly<Record<Name | `d${Name}`, number>>;

export const VOLUME_OPTIONS: ReadonlySet<string> = new Set(['method', 'tolerance']);
const MOST_LEVELS = 7;
/** The least and the largest product of the lightest mass and L. */
const BOX_RANGE = [0.1, 200];

/** Refines the steps and the cuts together until two levels agree, and gives the finer one. */
function converged(diagrams: readonly Diagram[], method: VolumeMethod, tolerance: number): Float64Array[] {
  const largest = Math.max(...diagrams.map(lightestMass));
  const digits = -Math.log(tolerance);
  let level = { step: Math.min(4.4 / (digits + 3), 3 / Math.sqrt(digits * largest)), depth: digits + 7 };
  let before: Float64Array[] | undefined;
  let change = Infinity;
  for (let round = 0; round < MOST_LEVELS; round++) {
    const terms = (method === 'theta' ? thetaTerms : besselTerms)(diagrams, level);
    const totals = terms.map((parts) => parts[0].map((_, k) => parts.reduce((sum, part) => sum + part[k], 0)));
    change = 0;
    for (const [d, parts] of terms.entries()) {
      for (let k = 0; k < TERM_COUNT; k++) {
        const size = Math.max(
          Math.abs(totals[d][k]),
          ...parts.map((part) => Math.abs(part[k]) / 100),
          Number.MIN_VALUE,
        );
        change = Math.max(change, before === undefined ? Infinity : Math.abs(totals[d][k] - before[d][k]) / size);
      }
    }
    if (change <= tolerance) return totals;
    before = totals;
    level = { step: level.step / 1.25, depth: level.depth + 1.5 };
  }
  const message = `The finite-volume sunsets still change by ${brief(change, 2)}, more than the tolerance ${tolerance}. Ask for less.`;
  throw new UnsupportedError('NO_CONVERGENCE', message);
}

/** The slopes of H, H1, H21 and H27 in ln μ², over k. They are the residues of the poles of the bubbles. */
function scaleSlopes(masses2: Masses2, tadpoles: readonly VolumeTadpoles[]): number[] {
  const weights = familiesOf(masses2).map((family) => shrunkWeights(family).plain);
  return [0, 1, 2, 3].map((k) =>
    tadpoles.reduce((sum, { A, A23 }, line) => sum + weights[line][k] * (k === 3 ? A23 : A), 0),
  );
}

/** H22 and its slope, from the trace p² H21 + d H22 + 3 H27 - m₁² H = A(m₂²) A(m₃²) in d dimensions. */
function withTrace(
  { masses2, p2 }: Diagram,
  mu2: number,
  [, second, third]: readonly VolumeTadpoles[],
  [H, H1, H21, H27, dH, dH1, dH21, dH27]: Float64Array,
): VolumeSunsets {
  const [a, b, c] = masses2;
  const product = second.A * third.A + second.A * tadpole(1, c, mu2) + third.A * tadpole(1, b, mu2);
  // The pole of H22 meets d - 4. Its A22 terms cancel against the order ε of the tadpoles, which is left out of H^V.
  const ofLine = ({ A }: VolumeTadpoles, own: number, other: number): number => A * ((a + other) / 4 - (p2 + own) / 12);
  const pole = LOOP_FACTOR * (ofLine(second, b, c) + ofLine(third, c, b));
  const H22 = (product + a * H - p2 * H21 - 3 * H27 + 2 * pole) / 4;
  const dH22 = (a * dH - H21 - p2 * dH21 - 3 * dH27 - (LOOP_FACTOR * (second.A + third.A)) / 6) / 4;
  return { H, H1, H21, H22, H27, dH, dH1, dH21, dH22, dH27 };
}

/** Several sunsets in one box, which share much of the work. They are linear in ln μ², so any scale then comes cheaply. */
export function prepareSunsets(
  diagrams: readonly Diagram[],
  L: number,
  { method = 'theta', tolerance = method === 'theta' ? 1e-5 : 1e-3 }: VolumeOptions,
): (mu2: number) => VolumeSunsets[] {
  requireMethod(method);
  if (!(tolerance >= 1e-10 && tolerance <= 0.1)) {
    throw new InputError('OUT_OF_RANGE', `The tolerance is ${quote(tolerance)}; it must lie from 1e-10 to 0.1.`);
  }
  const L2 = L * L;
  const scaled = diagrams.map(({ masses2, p2 }): Diagram => {
    if (p2 >= thresholdOf(masses2))
      throw aboveThreshold(masses2, p2, 'In a box it has poles there, which are not supported.');
    const diagram = { masses2: [masses2[0] * L2, masses2[1] * L2, masses2[2] * L2] as const, p2: p2 * L2 };
    const size = lightestMass(diagram);
    if (size >= BOX_RANGE[0] && size <= BOX_RANGE[1]) return diagram;
    const message = `L = ${brief(L)}/GeV gives m L = ${brief(size)} in a sunset, which must lie from ${BOX_RANGE.join(' to ')}.`;
    throw new InputError('OUT_OF_RANGE', message);
  });
  const integrals = converged(scaled, method, tolerance);
  const tadpoles = diagrams.map(({ masses2 }) => masses2.map((m2) => volumeTadpoles(m2, L, method)));
  const units = [1 / L2, 1 / L2, 1 / L2, 1 / (L2 * L2), 1, 1, 1, 1 / L2];
  return (mu2) =>
    diagrams.map((diagram, d) => {
      const slopes = scaleSlopes(diagram.masses2, tadpoles[d]);
      const values = integrals[d].map(
        (integral, k) => LOOP_FACTOR * ((slopes[k] ?? 0) * Math.log(mu2 * L2) - LOOP_FACTOR * units[k] * integral),
      );
      return withTrace(diagram, mu2, tadpoles[d], values);
    });
}

/** The finite-volume parts of the sunsets, below threshold. Bijnens, Boström and Lähde, arXiv:1311.3531. */
export function volumeSunsets(
  masses2: Masses2,
  p2: number,
  L: number,
  mu2: number,
  options: VolumeOptions = {},
): VolumeSunsets {
  requireLoop(masses2, 3, p2, mu2);
  requirePositive({ L });
  refuseUnknownKeys(options, VOLUME_OPTIONS, 'volumeSunsets');
  return prepareSunsets([{ masses2, p2 }], L, options)(mu2)[0];
}
