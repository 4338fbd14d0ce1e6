import { invalidArgument } from '../../errors.js';
import { Complex } from '../../numerics/complex.js';
import { integrateMany } from '../../numerics/quadrature.js';
import { quote } from '../../wording.js';
import { LOOP_FACTOR, requireLoop, requirePositive } from './arguments.js';

/** The finite part of the one-loop integral with n equal propagators. Amorós, Bijnens and Talavera, hep-ph/9907264. */
export function tadpole(n: 1 | 2 | 3, m2: number, mu2: number): number {
  requirePositive({ m2, mu2 });
  if (n === 1) return -LOOP_FACTOR * m2 * Math.log(m2 / mu2);
  if (n === 2) return -LOOP_FACTOR * (1 + Math.log(m2 / mu2));
  if (n === 3) return -LOOP_FACTOR / (2 * m2);
  throw invalidArgument(`A tadpole has 1, 2 or 3 propagators, not ${quote(n)}.`);
}

export type Bubbles = Readonly<Record<'B' | 'B1' | 'B21' | 'B22' | 'B31' | 'B32', Complex>>;
export type BubbleMethod = 'analytic' | 'quadrature';

const POWERS = [0, 1, 2, 3];

/** y in D(x) = (1 - x) a + x b - x (1 - x) p² = a (1 - y₁ x)(1 - y₂ x). */
function inverseRoots(a: number, b: number, p2: number): [Complex, Complex] {
  const [threshold, pseudo] = [(Math.sqrt(a) + Math.sqrt(b)) ** 2, (Math.sqrt(a) - Math.sqrt(b)) ** 2];
  const [sum, kallen] = [p2 + (a - b), (p2 - threshold) * (p2 - pseudo)];
  if (kallen < 0) {
    const root = new Complex(sum, Math.sqrt(-kallen)).over(2 * a);
    return [root, root.conjugate()];
  }
  const larger = (sum + (sum < 0 ? -1 : 1) * Math.sqrt(kallen)) / (2 * a);
  return [new Complex(larger), new Complex(larger === 0 ? 0 : p2 / a / larger)];
}

/** The real part of the integral of xⁿ ln(1 - y x) from 0 to 1. Its closed form cancels at small y. */
function logMoment(n: number, y: Complex): number {
  let sum = 0;
  if (y.abs() < 0.6) {
    for (let k = 1, power = y; power.abs() > 1e-18; k++, power = power.times(y)) sum -= power.re / (k * (n + k + 1));
    return sum;
  }
  const one = new Complex(1);
  const [z, rest] = [one.over(y), one.minus(y)];
  for (let j = 0; j <= n; j++) sum -= z.pow(n - j).re / (j + 1);
  const ends = rest.abs() === 0 ? 0 : one.minus(z.pow(n + 1)).times(rest.log()).re;
  return (sum + ends) / (n + 1);
}

/**
 * The one-loop integrals with two propagators, at any real p². They are moments of ln D over the Feynman parameter,
 * and are not reduced to A and B, which would cancel at small p².
 */
export function bubbles(
  masses2: readonly [number, number],
  p2: number,
  mu2: number,
  method: BubbleMethod = 'analytic',
): Bubbles {
  requireLoop(masses2, 2, p2, mu2);
  if (method !== 'analytic' && method !== 'quadrature') {
    throw invalidArgument(`The method is ${quote(method)}; it must be analytic or quadrature.`);
  }
  const [a, b] = masses2;
  const [y1, y2] = inverseRoots(a, b, p2);
  // Above threshold D is negative between its zeros, and the logarithm has the imaginary part -π there.
  const zeros = y1.im === 0 && y1.re > 1 && y2.re > 1 ? [1 / y1.re, 1 / y2.re] : [0, 0];
  const integrand = (x: number, out: Float64Array): void => {
    const d = zeros[1] > 0 ? p2 * (x - zeros[0]) * (x - zeros[1]) : (1 - x) * a + x * b - x * (1 - x) * p2;
    for (const n of POWERS) out[n] = x ** n * Math.log(Math.abs(d) / mu2);
  };
  const real =
    method === 'analytic'
      ? POWERS.map((n) => Math.log(a / mu2) / (n + 1) + logMoment(n, y1) + logMoment(n, y2))
      : integrateMany(integrand, 4, 0, 1, {
          relative: 1e-12,
          singular: true,
          breaks: zeros[1] > 0 ? zeros : [(p2 + a - b) / (2 * p2)],
          name: 'The bubble',
        });
  const moments = POWERS.map(
    (n) => new Complex(real[n], (Math.PI * (zeros[0] ** (n + 1) - zeros[1] ** (n + 1))) / (n + 1)),
  );
  const plain = (n: number): Complex => moments[n].plus(1 / (n + 1)).times(-LOOP_FACTOR);
  const timesD = (n: number): Complex =>
    moments[n]
      .times(a)
      .plus(moments[n + 1].times(b - a - p2))
      .plus(moments[n + 2].times(p2))
      .times(-LOOP_FACTOR / 2);
  return { B: plain(0), B1: plain(1), B21: plain(2), B31: plain(3), B22: timesD(0), B32: timesD(1) };
}
