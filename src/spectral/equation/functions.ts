import { besselK } from '../../numerics/bessel.js';
import { besselJ } from '../../numerics/bessel-j.js';
import { erfc } from '../../numerics/error-function.js';
import { BINARY, UNARY } from '../../numerics/expression/builtins.js';
import { gamma } from '../../numerics/gamma.js';

export type RealFunction = (...args: number[]) => number;

/** What a formula may call. `step` is Heaviside's function. */
export const FUNCTIONS: ReadonlyMap<string, RealFunction> = new Map<string, RealFunction>([
  ...UNARY,
  ...BINARY,
  ['erfc', erfc],
  ['gamma', gamma],
  ['besselj', besselJ],
  ['besselk', besselK],
  ['step', (a) => (a > 0 ? 1 : a < 0 ? 0 : a + 0.5)],
  ['sign', Math.sign],
]);

/** The derivatives of functions of one argument, as formulas in x. The others are differenced. */
export const SLOPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    abs: 'sign(x)',
    sign: '0',
    step: '0',
    sqrt: '0.5/sqrt(x)',
    exp: 'exp(x)',
    ln: '1/x',
    log: '1/x',
    log10: '1/(x*ln(10))',
    sin: 'cos(x)',
    cos: '-sin(x)',
    tan: '1/cos(x)^2',
    asin: '1/sqrt(1-x^2)',
    acos: '-1/sqrt(1-x^2)',
    atan: '1/(1+x^2)',
    sinh: 'cosh(x)',
    cosh: 'sinh(x)',
    tanh: '1/cosh(x)^2',
    erf: '2/sqrt(pi)*exp(-x^2)',
    erfc: '-2/sqrt(pi)*exp(-x^2)',
  }),
);

/** The derivative in one argument, by central differences. */
export function differenced(f: RealFunction, index: number): RealFunction {
  return (...args) => {
    const step = 1e-5 * (Math.abs(args[index]) || 1);
    return (f(...args.with(index, args[index] + step)) - f(...args.with(index, args[index] - step))) / (2 * step);
  };
}
