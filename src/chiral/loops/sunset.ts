import { InputError } from '../../errors.js';
import { Complex } from '../../numerics/complex.js';
import { dilog, ZETA2 } from '../../numerics/polylogarithm.js';
import { integrateMany } from '../../numerics/quadrature.js';
import { tanhSinh } from '../../numerics/tanh-sinh.js';
import { brief } from '../../wording.js';
import { LOOP_FACTOR, requireLoop } from './arguments.js';

/*
 * The sunsets of Amorós, Bijnens and Talavera, hep-ph/9907264, with i = 0 to 3 for H, H1, H21 and H31.
 * With a, b, c for the squared masses and ℓ(Q) = ∫ dy ln[(y b + (1 - y) c + y (1 - y) Q - i0)/μ²], the bubble of lines
 * 2 and 3, integration by parts in their dispersive form leaves one integral over Q = (1 - x)(a/x - p²):
 *
 *   H_i/k² = [W - ∫ dx x^(i-1) (a - x² p²) ℓ]/(i + 1) + polynomial terms,   dH_i/dp² = k² [∫ dx x^i (1 - x) ℓ + κ_i].
 *
 * It has no Källén function in a denominator, so nothing is special at a pseudo-threshold, and it holds above threshold.
 */

export type Masses2 = readonly [number, number, number];
/** A leading d is the derivative in p². */
export const SUNSET_NAMES = ['H', 'H1', 'H21', 'H31', 'dH', 'dH1', 'dH21', 'dH31'] as const;
export type Sunsets<Value> = Readonly<Record<(typeof SUNSET_NAMES)[number], Value>>;

const KAPPA = [5 / 8, 19 / 72, 41 / 288, 71 / 800];
const OF_PAIR = [3 / 2, 9 / 16, 19 / 54, 33 / 128];
const COUNT = SUNSET_NAMES.length;
const TOLERANCE = 1e-10;
const RULE = tanhSinh(1 / 16);

export const thresholdOf = ([a, b, c]: Masses2): number => (Math.sqrt(a) + Math.sqrt(b) + Math.sqrt(c)) ** 2;

/** 1 + ∫ dy ln|1 - z y| from 0 to 1. */
function rootTerm(z: number): number {
  if (z === 0 || z === 1) return 1 - z;
  return (1 - 1 / z) * (z < 1 ? Math.log1p(-z) : Math.log(z - 1));
}

/** Writes the integrands of the four functions and their slopes; with room for 16, their imaginary parts too. */
function integrandOf([a, b, c]: Masses2, p2: number, mu2: number): (x: number, out: Float64Array) => void {
  const [heavy, light] = b > c ? [b, c] : [c, b];
  const [threshold, pseudo] = [(Math.sqrt(b) + Math.sqrt(c)) ** 2, (Math.sqrt(b) - Math.sqrt(c)) ** 2];
  const [base, far, logRatio] = [Math.log(heavy / mu2) - 2, Math.log(a / mu2) - 2, Math.log1p((light - heavy) / heavy)];
  const spread = (x: number, bubble: number, rest: number, out: Float64Array, at: number): void => {
    out[at] = (a / x) * rest - x * p2 * bubble;
    for (let i = 1, power = 1; i < 4; i++, power *= x) out[at + i] = power * (a - x * x * p2) * bubble;
    for (let i = 0, power = 1; i < 4; i++, power *= x) out[at + 4 + i] = power * (1 - x) * bubble;
  };
  return (x, out) => {
    const q = (1 - x) * (a / x - p2);
    const kallen = (q + threshold) * (q + pseudo);
    const half = (heavy - light - q) / (2 * heavy);
    const gap = Math.sqrt(Math.abs(kallen)) / (2 * heavy);
    let bubble = base;
    if (kallen < 0) bubble += logRatio + (heavy / q) * (half * logRatio + 2 * gap * Math.atan2(-gap, 1 - half));
    else {
      const larger = half < 0 ? half - gap : half + gap;
      bubble += rootTerm(larger) + rootTerm(larger === 0 ? 0 : -q / heavy / larger);
    }
    spread(x, bubble, bubble - far + Math.log(x), out, 0);
    if (out.length === COUNT) return;
    const imaginary = q < -threshold ? (Math.PI * Math.sqrt(kallen)) / q : 0;
    spread(x, imaginary, imaginary, out, COUNT);
  };
}

/** A fixed rule, checked against that of twice its step. It fails only near the threshold or at extreme ratios. */
function byFixedRule(integrand: (x: number, out: Float64Array) => void): Float64Array | undefined {
  const [values, sums, changes, sizes] = [0, 1, 2, 3].map(() => new Float64Array(COUNT));
  for (let k = 0; k < RULE.nodes.length; k++) {
    integrand(RULE.nodes[k], values);
    for (let i = 0; i < COUNT; i++) {
      const term = RULE.weights[k] * values[i];
      sums[i] += term;
      changes[i] += k % 2 === 0 ? term : -term;
      sizes[i] += Math.abs(term);
    }
  }
  return changes.every((change, i) => Math.abs(change) <= TOLERANCE * sizes[i]) ? sums : undefined;
}

function integralsOf(masses2: Masses2, p2: number, mu2: number): Float64Array {
  const integrand = integrandOf(masses2, p2, mu2);
  const isReal = p2 <= thresholdOf(masses2);
  const quick = isReal ? byFixedRule(integrand) : undefined;
  if (quick !== undefined) return quick;
  const [a, b, c] = masses2;
  // Where Q is least, and above threshold where it opens the cut of the bubble.
  const breaks = [Math.sqrt(a / p2)];
  if (!isReal) {
    const half = (p2 + a - (Math.sqrt(b) + Math.sqrt(c)) ** 2) / (2 * p2);
    const upper = half + Math.sqrt(Math.max(0, half * half - a / p2));
    breaks.push(upper, a / p2 / upper);
  }
  // In units of the largest scale, so that one absolute tolerance covers the rounding of the subtraction at x = 0.
  const scale = Math.max(...masses2, Math.abs(p2));
  const unitOf = (i: number): number => (i % COUNT < 4 ? scale : 1);
  const scaled = (x: number, out: Float64Array): void => {
    integrand(Math.max(x, 1e-20), out);
    for (let i = 0; i < out.length; i++) out[i] = x < 1e-20 ? 0 : out[i] / unitOf(i);
  };
  const options = { relative: TOLERANCE, absolute: 1e-12, singular: true, breaks, name: 'The sunset' };
  return integrateMany(scaled, isReal ? COUNT : 2 * COUNT, 0, 1, options).map((value, i) => value * unitOf(i));
}

/** The real parts in the order of `SUNSET_NAMES`, and above threshold the imaginary parts after them. */
function partsOf(masses2: Masses2, p2: number, mu2: number): Float64Array {
  const [a, b, c] = masses2;
  const [w, v] = b > c ? [b, c] : [c, b];
  const [la, lw, lv] = [a, w, v].map((m2) => Math.log(m2 / mu2));
  const logs = w * lw + v * lv;
  const pair = (w - v) * (dilog(1 - v / w) - ((lv - lw) * lw) / 2) + ((w + v) * ZETA2) / 2 + (logs * (lw + lv)) / 2;
  return integralsOf(masses2, p2, mu2).map((integral, at) => {
    const i = at % 4;
    let value = at % COUNT < 4 ? -integral / (i + 1) : integral;
    if (at < 4) {
      const ofFirst = i === 0 ? 3 / 2 + ZETA2 / 2 - la + la * la : -KAPPA[i - 1];
      value += KAPPA[i] * p2 + pair / (i + 1) + OF_PAIR[i] * (w + v) - logs / (i + 1) ** 2 + a * ofFirst;
    } else if (at < COUNT) value += KAPPA[i];
    return LOOP_FACTOR ** 2 * value;
  });
}

export function aboveThreshold(masses2: Masses2, p2: number, remedy: string): InputError {
  const place = `p² = ${brief(p2, 7)} is not below the threshold ${brief(thresholdOf(masses2), 7)}`;
  const masses = masses2.map((m2) => brief(Math.sqrt(m2))).join(', ');
  return new InputError('OUT_OF_RANGE', `${place} of the sunset with the masses ${masses}. ${remedy}`);
}

/** The sunsets up to their threshold, where they are real. The first mass is that of the line whose momentum counts. */
export function sunsets(masses2: Masses2, p2: number, mu2: number): Sunsets<number> {
  requireLoop(masses2, 3, p2, mu2);
  if (p2 > thresholdOf(masses2)) throw aboveThreshold(masses2, p2, 'Its value is complex: complexSunsets gives it.');
  const [H, H1, H21, H31, dH, dH1, dH21, dH31] = partsOf(masses2, p2, mu2);
  return { H, H1, H21, H31, dH, dH1, dH21, dH31 };
}

/** The sunsets at any real p², from above the cut. */
export function complexSunsets(masses2: Masses2, p2: number, mu2: number): Sunsets<Complex> {
  requireLoop(masses2, 3, p2, mu2);
  const parts = partsOf(masses2, p2, mu2);
  const [H, H1, H21, H31, dH, dH1, dH21, dH31] = SUNSET_NAMES.map(
    (_, i) => new Complex(parts[i], parts[COUNT + i] ?? 0),
  );
  return { H, H1, H21, H31, dH, dH1, dH21, dH31 };
}
