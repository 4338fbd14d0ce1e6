import { InputError, SettingError } from '../../../errors.js';
import { polynomial } from '../../../numerics/polynomial.js';
import { positiveSetting } from '../../../qcd/checks.js';
import { quote, refuseUnknownKeys } from '../../../wording.js';
import { Spline } from '../../spline/spline.js';

/** F2(x, Q²), with what is known of it. */
export interface F2Description {
  value(x: number, q2: number): number;
  /** ∂F2/∂ ln Q². By default from differences, which reach 2% to each side of Q². */
  slope?(x: number, q2: number): number;
  /** The x at which it is not smooth. */
  readonly breaks?: readonly number[];
  /** It is not asked for below this. */
  readonly xMin?: number;
}

export type F2Source = F2Description | F2Description['value'] | Spline | 'zeus';

/** Table I of Block's paper: the fit of Berger, Block and Tan, hep-ph/0703003, to the data of ZEUS. */
export const ZEUS_FIT = {
  xP: 0.09,
  FP: 0.41,
  a: [-5.381e-2, 2.034e-2, 4.999e-4] as readonly number[],
  b: [9.955e-3, 3.81e-3, 9.923e-4] as readonly number[],
};

/** Eqs. C1-C3. The data have x <= xP; above, a power continues the value and the slope. */
export function fittedF2({ xP, FP, a, b }: typeof ZEUS_FIT = ZEUS_FIT): Required<F2Description> {
  const logarithm = (x: number): number => Math.log(((xP / x) * (1 - x)) / (1 - xP));
  const rise = (c: readonly number[], q2: number): number => c[1] + 2 * c[2] * Math.log(q2);
  const value = (x: number, q2: number): number => {
    const [A, B] = [polynomial(a, Math.log(q2)), polynomial(b, Math.log(q2))];
    if (x > xP) return FP * (x / xP) ** ((2 * xP) / (1 - xP) - A / FP) * ((1 - x) / (1 - xP)) ** 3;
    const l = logarithm(x);
    return (1 - x) * (FP / (1 - xP) + l * (A + B * l));
  };
  const slope = (x: number, q2: number): number =>
    x > xP
      ? (-rise(a, q2) / FP) * Math.log(x / xP) * value(x, q2)
      : (1 - x) * logarithm(x) * (rise(a, q2) + rise(b, q2) * logarithm(x));
  return { value, slope, breaks: [xP], xMin: 0 };
}

/** f'(0), from four values. */
export const centralSlope = (f: (offset: number) => number, step: number): number =>
  (8 * (f(step) - f(-step)) - (f(2 * step) - f(-2 * step))) / (12 * step);

function described(source: F2Source): F2Description {
  if (source === 'zeus') return fittedF2();
  if (typeof source === 'function') return { value: source };
  if (source instanceof Spline) {
    const { x = [], q2 } = source.nodes;
    if (q2 === undefined || !(x[x.length - 1] > 1 - 1e-12) || source.data.energy !== undefined)
      throw new SettingError(['f2'], 'must be a spline in x and Q2 that reaches x = 1, without a cut');
    return {
      value: (at, scale) => source.value(at, scale),
      slope: (at, scale) => scale * source.derivative({ q2: 1 }, at, scale),
      xMin: x[0],
    };
  }
  if (typeof source?.value !== 'function')
    throw new SettingError(['f2'], `must be a function of x and Q2, a spline or zeus, not ${quote(source)}`);
  refuseUnknownKeys(source, new Set(['value', 'slope', 'breaks', 'xMin']), 'f2');
  return source;
}

export function structureFunctionOf(source: F2Source): Required<F2Description> {
  const { value, slope, breaks = [], xMin = 0 } = described(source);
  const finite =
    (f: F2Description['value']): F2Description['value'] =>
    (x, q2) => {
      const result = x < 1 ? f(x, q2) : 0;
      if (Number.isFinite(result)) return result;
      throw new InputError(
        'NOT_FINITE',
        `F2 is ${quote(result)} at x = ${x} and Q2 = ${q2}. If x is too small for it, give f2.xMin.`,
      );
    };
  if (!(xMin >= 0 && xMin < 0.5)) throw new SettingError(['f2', 'xMin'], `must be from 0 to 0.5, not ${quote(xMin)}`);
  return {
    value: finite(value),
    slope: finite(slope ?? ((x, q2) => centralSlope((offset) => value(x, q2 * Math.exp(offset)), 0.01))),
    breaks: breaks.map((x) => positiveSetting('f2.breaks', x)),
    xMin,
  };
}
