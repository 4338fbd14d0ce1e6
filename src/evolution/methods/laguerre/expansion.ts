/** Expansions in the Laguerre polynomials of y = ln(1/x). Furmanski and Petronzio; Corianò and Savkli. */
import { LAGUERRE_MAPS } from '../../../../schemas/qcd-names.js';
import { SettingError } from '../../../errors.js';
import type { QuadratureRule } from '../../../numerics/gauss-legendre.js';
import { gaussRule } from '../../../numerics/graded-rule.js';
import { tanhSinh } from '../../../numerics/tanh-sinh.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../../qcd/checks.js';
import { KernelPoints } from '../../../qcd/factors.js';
import { type Kernel, singularPart } from '../../../qcd/kernel.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { type Estimates, type SamplingSettings, sampleIntegrals, samplingOf } from '../sampling.js';

export const MOST_DEGREE = 240;

/** One Gauss rule, mapped to y as in eqs. 52-56 of Corianò and Savkli. */
export interface MapSettings {
  /** Default `tangent`. */
  readonly map?: (typeof LAGUERRE_MAPS)[number];
  /** Default 1000. */
  readonly points?: number;
  /** Default 0, 5 and 100. Only the tangent has a median. */
  readonly min?: number;
  readonly median?: number;
  readonly max?: number;
}

const MAP_KEYS = new Set(['map', 'points', 'min', 'median', 'max']);

/** L_0(y), L_1(y), ..., by their recurrence. */
export function laguerreValues(y: number, out: Float64Array): Float64Array {
  for (let n = 0, value = 1, before = 0; n < out.length; n++) {
    out[n] = value;
    value = ((2 * n + 1 - y) * value - n * before) / (n + 1);
    before = out[n];
  }
  return out;
}

function mappedRule(settings: MapSettings): QuadratureRule {
  refuseUnknownKeys(settings, MAP_KEYS, 'quadrature');
  const { min = 0, median = 5, max = 100 } = settings;
  const map = choiceSetting('quadrature.map', settings.map ?? 'tangent', LAGUERRE_MAPS);
  const { nodes, weights } = gaussRule(wholeSetting('quadrature.points', settings.points ?? 1000, 8, 4000));
  if (!(min >= 0 && min < positiveSetting('quadrature.max', max) && max <= 300))
    throw new SettingError(['quadrature'], `needs 0 <= min < max <= 300, not ${min} and ${max}`);
  if (map === 'tangent' && !(median > min && median < max))
    throw new SettingError(['quadrature', 'median'], `= ${median} must lie between min and max`);
  const range = max - min;
  const spread = (range * (median - min)) / (max - median);
  // y - min and its derivative, on (0, 1).
  const mapped = Array.from(nodes, (u): [number, number] => {
    if (map === 'linear') return [range * u, range];
    if (map === 'rational') return [u / (1 - u + 1 / range), (1 + 1 / range) / (1 - u + 1 / range) ** 2];
    const tangent = Math.tan((Math.PI / 2) * u);
    const damping = 1 + (spread / range) * tangent;
    return [(spread * tangent) / damping, (spread * (Math.PI / 2) * (1 + tangent ** 2)) / damping ** 2];
  });
  return { nodes: nodes.map((_, k) => min + mapped[k][0]), weights: weights.map((weight, k) => weight * mapped[k][1]) };
}

/** Panels in √y, in which the polynomials oscillate evenly, from a logarithmic end at 0 up to `reach`. */
export function panelRule(degree: number, reach: number): QuadratureRule {
  const root = Math.sqrt(reach);
  const count = Math.ceil(root * (1 + Math.sqrt(degree) / 4));
  const [first, others] = [tanhSinh(1 / 10), gaussRule(16)];
  const [nodes, weights]: number[][] = [[], []];
  for (let panel = 0; panel < count; panel++) {
    const rule = panel === 0 ? first : others;
    for (const [k, node] of rule.nodes.entries()) {
      const u = ((panel + node) * root) / count;
      nodes.push(u * u);
      weights.push((2 * u * rule.weights[k] * root) / count);
    }
  }
  return { nodes: Float64Array.from(nodes), weights: Float64Array.from(weights) };
}

/** F_n = ∫ dx L_n(ln 1/x) F(x) for n up to a degree, of many functions on one rule. */
export class LaguerreExpansion {
  readonly points: KernelPoints;
  readonly y: Float64Array;
  /** dx at each point. */
  private readonly measure: Float64Array;
  private readonly polynomials: readonly Float64Array[];

  constructor(
    readonly degree: number,
    quadrature?: MapSettings,
  ) {
    wholeSetting('degree', degree, 0, MOST_DEGREE);
    const { nodes, weights } = quadrature === undefined ? panelRule(degree, 121) : mappedRule(quadrature);
    this.y = nodes;
    this.points = new KernelPoints(
      nodes.map((y) => Math.exp(-y)),
      nodes.map((y) => -Math.expm1(-y)),
    );
    this.measure = weights.map((weight, k) => weight * this.points.x[k]);
    this.polynomials = Array.from(nodes, (y) => laguerreValues(y, new Float64Array(degree + 1)));
  }

  /** Of a function, from its values at the points. `subtracted` is taken from each integrand. */
  of(values: Float64Array, subtracted?: Float64Array): Float64Array {
    const sums = new Float64Array(this.degree + 1);
    for (const [p, polynomials] of this.polynomials.entries()) {
      const [value, constant] = [this.measure[p] * values[p], this.measure[p] * (subtracted?.[p] ?? 0)];
      for (let n = 0; n < sums.length; n++) sums[n] += value * polynomials[n] - constant;
    }
    return sums;
  }

  /** Of x K(x). */
  ofKernel(kernel: Kernel): Float64Array {
    const { x, rest } = this.points;
    const regular = kernel.sample?.(this.points) ?? x.map((z, p) => (z < 1 ? kernel.regular(z, rest[p]) : 0));
    const singular = rest.map((value) => singularPart(kernel, value));
    const values = x.map((z, p) => z * (regular[p] + singular[p]));
    return this.of(values, singular).map((sum) => sum + kernel.delta);
  }
}

/** The coefficients of x K(x), for a kernel in any normalisation. */
export function laguerreCoefficients(kernel: Kernel, degree: number, quadrature?: MapSettings): Float64Array {
  return new LaguerreExpansion(degree, quadrature).ofKernel(kernel);
}

/** The same by Monte Carlo, with statistical errors. */
export function sampledLaguerreCoefficients(
  kernel: Kernel,
  degree: number,
  sampling: SamplingSettings = {},
): Estimates {
  const size = wholeSetting('degree', degree, 0, MOST_DEGREE) + 1;
  // With x = u⁴ the variance stays finite, although the polynomials grow as x^(-1/2).
  const integrand = (u: number, out: Float64Array): void => {
    const y = -4 * Math.log(u);
    const [x, rest] = [Math.exp(-y), -Math.expm1(-y)];
    const singular = singularPart(kernel, rest);
    const value = x * (kernel.regular(x, rest) + singular);
    laguerreValues(y, out);
    for (let n = 0; n < size; n++) out[n] = 4 * u ** 3 * (value * out[n] - singular);
  };
  const { values, errors } = sampleIntegrals(integrand, size, samplingOf(sampling));
  return { values: values.map((value) => value + kernel.delta), errors };
}
