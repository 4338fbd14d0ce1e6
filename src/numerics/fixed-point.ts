import { quotientToNumber, Rational, roughBits } from './rational.js';

/** Real numbers as whole multiples of 2^-512, for the rare formula that cancels beyond the reach of doubles. */
const BITS = 512n;
export const ONE = 1n << BITS;

/** A double counts as the decimal that it prints as. */
export function toFixed(value: number): bigint {
  const { numerator, denominator } = Rational.from(value);
  return (numerator << BITS) / denominator;
}

export const fromFixed = (value: bigint): number => quotientToNumber(value, ONE);
export const times = (a: bigint, b: bigint): bigint => (a * b) >> BITS;
export const over = (a: bigint, b: bigint): bigint => (a << BITS) / b;

/** Σ t_k, with t_0 = `first` and t_k = t_(k-1) · factor / divisor(k). */
function series(first: bigint, factor: bigint, divisor: (k: number) => number): bigint {
  let sum = first;
  for (let k = 1, term = first; term !== 0n; k++) {
    term = times(term, factor) / BigInt(divisor(k));
    sum += term;
  }
  return sum;
}

export function exp(x: bigint): bigint {
  const halvings = Math.max(0, roughBits(x) - Number(BITS) + 8);
  let result = series(ONE, x >> BigInt(halvings), (k) => k);
  for (let k = 0; k < halvings; k++) result = times(result, result);
  return result;
}

/** These two serve arguments up to about 100. */
export const sin = (x: bigint): bigint => series(x, -times(x, x), (k) => 2 * k * (2 * k + 1));
export const cos = (x: bigint): bigint => series(ONE, -times(x, x), (k) => 2 * k * (2 * k - 1));

/** Four of Newton's steps take the digits of a double to all that are kept. */
function polished(start: number, step: (y: bigint) => bigint): bigint {
  return step(step(step(step(toFixed(start)))));
}

export const log = (x: bigint): bigint => polished(Math.log(fromFixed(x)), (y) => y + times(x, exp(-y)) - ONE);
export const sqrt = (x: bigint): bigint => polished(Math.sqrt(fromFixed(x)), (y) => (y + over(x, y)) / 2n);
export const atan = (x: bigint): bigint =>
  polished(Math.atan(fromFixed(x)), (y) => y - times(cos(y), sin(y) - times(x, cos(y))));

export function power(base: bigint, exponent: bigint): bigint {
  const whole = exponent / ONE;
  if (whole * ONE !== exponent || whole > 64n || whole < -64n) return exp(times(exponent, log(base)));
  return whole < 0n ? power(over(ONE, base), -exponent) : ((base ** whole) << BITS) >> (BITS * whole);
}
