import { gamma } from './gamma.js';

/** Hankel's expansion for large arguments. Abramowitz and Stegun 9.2.5. */
function atLargeArgument(order: number, x: number): number {
  const phase = x - (order / 2 + 0.25) * Math.PI;
  const turns = [Math.cos(phase), -Math.sin(phase), -Math.cos(phase), Math.sin(phase)];
  let sum = 0;
  for (let k = 0, term = 1; k < 40 && Math.abs(term) > 1e-18; k++) {
    sum += term * turns[k % 4];
    term *= (4 * order * order - (2 * k + 1) ** 2) / (8 * x * (k + 1));
  }
  return Math.sqrt(2 / (Math.PI * x)) * sum;
}

/** The Bessel function of the first kind, of real order, by Miller's downward recurrence. */
export function besselJ(order: number, x: number): number {
  const whole = Math.floor(order);
  const part = order - whole;
  if (part === 0 && (x < 0 || order < 0)) {
    return (x < 0 !== order < 0 && whole % 2 !== 0 ? -1 : 1) * besselJ(Math.abs(order), Math.abs(x));
  }
  if (!(x >= 0 && Math.abs(order) < 1e4)) return Number.NaN;
  if (x < 1e-9) return (x / 2) ** order / gamma(order + 1);
  if (x > 25 + order * order) return atLargeArgument(order, x);
  if (order < 0) {
    let [value, above] = [besselJ(part, x), besselJ(part + 1, x)];
    for (let k = 0; k > whole; k--) [value, above] = [((2 * (part + k)) / x) * value - above, value];
    return value;
  }
  // The sum is that of Abramowitz and Stegun 9.1.87, in Horner's form.
  let [value, above, wanted, sum] = [1e-200, 0, 0, 0];
  for (let n = 2 * Math.ceil((Math.max(x, order) + 20 + 12 * Math.cbrt(x)) / 2); n > 0; n--) {
    if (n % 2 === 0) sum = (part + n) * value + (sum * (part + n / 2)) / (n / 2 + 1);
    [value, above] = [((2 * (part + n)) / x) * value - above, value];
    if (n - 1 === whole) wanted = value;
    if (Math.abs(value) > 1e100) [value, above, wanted, sum] = [value, above, wanted, sum].map((v) => v * 1e-200);
  }
  return ((wanted / (value + sum)) * (x / 2) ** part) / gamma(part + 1);
}
