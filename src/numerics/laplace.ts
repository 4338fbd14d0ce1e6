/** Laplace transforms, and their inverse through the Padé approximant of exp(z). Block's algorithm, eqs. 20-22. */
import { InputError, invalidArgument, SettingError, UnsupportedError } from '../errors.js';
import { Memo } from '../memo.js';
import { brief, quote, refuseUnknownKeys } from '../wording.js';
import { Complex } from './complex.js';
import { compileLongExpression } from './expression/long.js';
import { ONE } from './fixed-point.js';
import { LongComplex } from './long-complex.js';
import { integrateMany, type QuadratureOptions } from './quadrature.js';

/** A pole α of the upper half plane with its residue ω. */
export interface PadePole {
  readonly alpha: LongComplex;
  readonly omega: LongComplex;
}

/** Each unit of the order costs 0.58 digits. This one leaves about 35 of the 154. */
const MOST_ORDER = 200;
/** Here doubles keep three or four digits. */
export const MOST_DOUBLE_ORDER = 24;
const kept = new Memo<readonly PadePole[]>(16);

/** A polynomial with whole coefficients, and its derivative. */
function horner(coefficients: readonly bigint[], z: LongComplex): [LongComplex, LongComplex] {
  let [value, slope] = [new LongComplex(0n), new LongComplex(0n)];
  for (let j = coefficients.length - 1; j >= 0; j--) {
    slope = slope.times(z).plus(value);
    value = value.times(z).plus(new LongComplex(coefficients[j] * ONE));
  }
  return [value, slope];
}

/** By Aberth's method. The pull of the other roots only steers, and is taken in doubles. */
function upperRoots(coefficients: readonly bigint[]): LongComplex[] {
  const order = coefficients.length - 1;
  const near = Array.from({ length: order / 2 }, (_, k) => {
    const im = 1.75 * (2 * k + 1);
    return new Complex(1.33 * order * Math.sqrt(1 - (im / (1.8 * order)) ** 2), im);
  });
  const roots = near.map(LongComplex.from);
  for (let round = 0; round < 200; round++) {
    let largest = 0;
    for (const [k, root] of roots.entries()) {
      const [value, slope] = horner(coefficients, root);
      const newton = value.over(slope);
      const others = [...near.filter((_, j) => j !== k), ...near.map((other) => other.conjugate())];
      const pull = others.reduce((sum, other) => sum.plus(new Complex(1).over(near[k].minus(other))), new Complex(0));
      const step = newton.over(LongComplex.from(1).minus(newton.times(LongComplex.from(pull))));
      roots[k] = root.minus(step);
      near[k] = roots[k].toComplex();
      largest = Math.max(largest, step.toComplex().abs());
    }
    if (largest < 1e-75)
      return roots.map(({ re, im }) => new LongComplex(re, im < 0n ? -im : im)).sort((a, b) => Number(a.im - b.im));
  }
  throw new UnsupportedError('NO_CONVERGENCE', `The poles of the Padé approximant of order ${order} were not found.`);
}

/** exp(z) ≈ Σ ω/(z - α) + the conjugates, with a numerator of the degree `order` - 1. By rising Im α. */
export function padePoles(order: number): readonly PadePole[] {
  if (!(Number.isInteger(order / 2) && order >= 2 && order <= MOST_ORDER))
    throw new SettingError(['order'], `must be an even number from 2 to ${MOST_ORDER}, not ${quote(order)}`);
  return kept.get(order, () => {
    const factorials = [1n];
    for (let k = 1; k < 2 * order; k++) factorials.push(factorials[k - 1] * BigInt(k));
    const terms = (degree: number, sign: bigint): bigint[] =>
      Array.from(
        { length: degree + 1 },
        (_, j) =>
          (sign ** BigInt(j) * factorials[2 * order - 1 - j] * factorials[degree]) /
          (factorials[j] * factorials[degree - j]),
      );
    const [numerator, denominator] = [terms(order - 1, 1n), terms(order, -1n)];
    const poles = upperRoots(denominator).map((alpha) => ({
      alpha,
      omega: horner(numerator, alpha)[0].over(horner(denominator, alpha)[1]),
    }));
    return Object.freeze(poles);
  });
}

export interface InversionOptions {
  /** 2N. The result is exact for polynomials in v up to the degree 2 `order` - 1. Default 12. */
  readonly order?: number;
  /** In `extended` precision g takes and gives a `LongComplex`. A formula always has it. Default `double`. */
  readonly precision?: 'double' | 'extended';
}

const KEYS = new Set(['order', 'precision']);

/** The places α/v, and the weights with which the real parts of g there add up to the inverse. */
export function inversionRule(v: number, order: number): { s: Complex; weight: Complex }[] {
  const poles = padePoles(order);
  if (order > MOST_DOUBLE_ORDER) {
    const problem = `= ${order} loses all digits in doubles. Give ${MOST_DOUBLE_ORDER} at most, or a transform in extended precision`;
    throw new SettingError(['order'], problem);
  }
  return poles.map(({ alpha, omega }) => ({ s: alpha.toComplex().over(v), weight: omega.toComplex().times(-2 / v) }));
}

/** G(v) from its transform g: a formula of s, or a function. G must be finite at 0, and g regular for Re s > 0. */
export function inverseLaplace(
  g: string | ((s: Complex) => Complex),
  v: number,
  options?: InversionOptions & { readonly precision?: 'double' },
): number;
export function inverseLaplace(
  g: string | ((s: LongComplex) => LongComplex),
  v: number,
  options: InversionOptions & { readonly precision: 'extended' },
): number;
export function inverseLaplace(g: string | ((s: never) => unknown), v: number, options: InversionOptions = {}): number {
  refuseUnknownKeys(options, KEYS, 'inverseLaplace');
  const { order = 12, precision = 'double' } = options;
  if (precision !== 'double' && precision !== 'extended')
    throw new SettingError(['precision'], `must be double or extended, not ${quote(precision)}`);
  if (!(v > 0 && v < Infinity))
    throw invalidArgument(`An inverse Laplace transform needs a positive v, not ${quote(v)}.`);
  if (typeof g !== 'string' && typeof g !== 'function')
    throw invalidArgument(`A transform is a function or a formula, not ${quote(g)}.`);
  const notFinite = (s: Complex, kind: string): InputError =>
    new InputError('NOT_FINITE', `The transform gives no finite ${kind} at s = ${brief(s.re)} + ${brief(s.im)} i.`);
  if (typeof g !== 'string' && precision === 'double') {
    return inversionRule(v, order).reduce((sum, { s, weight }) => {
      const value = (g as (s: Complex) => Complex)(s);
      if (!Number.isFinite(value?.re + value?.im)) throw notFinite(s, 'Complex');
      return sum + weight.times(value).re;
    }, 0);
  }
  const long = typeof g === 'string' ? compileLongExpression(g, 's') : (g as (s: LongComplex) => LongComplex);
  const sum = padePoles(order).reduce((total, { alpha, omega }) => {
    const value = long(alpha.over(v));
    if (!(value instanceof LongComplex)) throw notFinite(alpha.over(v).toComplex(), 'LongComplex');
    return total.plus(omega.times(value));
  }, new LongComplex(0n));
  return (-2 / v) * sum.toComplex().re;
}

/** ∫ dv exp(-s v) G(v) from 0 to infinity, for Re s > 0. `breaks` are values of v. */
export function laplaceTransform(
  G: (v: number) => number,
  s: Complex | number,
  options: QuadratureOptions = {},
): Complex {
  const { re, im } = typeof s === 'number' ? new Complex(s) : s;
  if (!(re > 0 && Number.isFinite(re + im)))
    throw invalidArgument(`A Laplace transform needs Re s > 0, not ${quote(re)}.`);
  const integrand = (v: number, out: Float64Array): void => {
    const damping = Math.exp(-re * v);
    const value = damping > 0 ? damping * G(v) : 0;
    out[0] = value * Math.cos(im * v);
    out[1] = -value * Math.sin(im * v);
  };
  const breaks = [1 / re, 10 / re, ...(options.breaks ?? [])];
  const defaults = { singular: true, relative: 1e-13, ofSize: true, name: 'The Laplace transform' };
  const [real, imaginary] = integrateMany(integrand, 2, 0, Infinity, { ...defaults, ...options, breaks });
  return new Complex(real, imaginary);
}
