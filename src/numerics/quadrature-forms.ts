import { invalidArgument } from '../errors.js';
import { Complex } from './complex.js';
import { integrate, integrateMany, type QuadratureOptions } from './quadrature.js';

type Tolerances = Omit<QuadratureOptions, 'breaks'>;

/** The integral along the straight pieces between the points of a path in the complex plane. */
export function integratePath(f: (z: Complex) => Complex, path: readonly Complex[], options: Tolerances = {}): Complex {
  if (path.length < 2) throw invalidArgument('A path needs at least two points.');
  const integrand = (t: number, out: Float64Array): void => {
    const piece = Math.min(Math.floor(t), path.length - 2);
    const step = path[piece + 1].minus(path[piece]);
    const { re, im } = f(path[piece].plus(step.times(t - piece))).times(step);
    // The tolerance is that of the modulus: a part that is only rounding noise must not be held to its own size.
    out[0] = re + im;
    out[1] = re - im;
  };
  const [sum, difference] = integrateMany(integrand, 2, 0, path.length - 1, {
    ...options,
    breaks: path.map((_, k) => k),
  });
  return new Complex((sum + difference) / 2, (sum - difference) / 2);
}

/** Cauchy's principal value of the integral of f(x)/(x - pole). A limit may be infinite. */
export function principalValue(
  f: (x: number) => number,
  low: number,
  high: number,
  pole: number,
  options: Tolerances = {},
): number {
  if (high < low) return -principalValue(f, high, low, pole, options);
  if (pole === low || pole === high)
    throw invalidArgument(`The pole ${pole} is a limit, so there is no principal value.`);
  const whole = (x: number): number => f(x) / (x - pole);
  if (!(pole > low && pole < high)) return integrate(whole, low, high, options);
  const reach = Math.min(pole - low, high - pole, 2 + Math.abs(pole)) / 2;
  const sides = integrate(whole, low, pole - reach, options) + integrate(whole, pole + reach, high, options);
  const absolute = Math.max(options.absolute ?? 0, 100 * Number.EPSILON * Math.abs(f(pole)));
  return sides + integrate((u) => (f(pole + u) - f(pole - u)) / u, 0, reach, { ...options, absolute, singular: false });
}

/** The integral over a box of a few dimensions, by nested adaptive rules. `f` must not keep the point. */
export function integrateBox(
  f: (point: Float64Array) => number,
  limits: readonly (readonly [low: number, high: number])[],
  options: Tolerances = {},
): number {
  const point = new Float64Array(limits.length);
  const over = (d: number): number => {
    if (d === limits.length) return f(point);
    const slice = (x: number): number => {
      point[d] = x;
      return over(d + 1);
    };
    // The error of an inner integral is noise to the outer one, so it must be smaller.
    return integrate(slice, ...limits[d], { ...options, relative: (options.relative ?? 1e-9) / 10 ** d });
  };
  return over(0);
}
