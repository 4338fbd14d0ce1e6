import { polynomial } from './polynomial.js';

/** B_2k / (2k (2k - 1)), of Stirling's series. From STIRLING_FROM on, the first term left out is below 1e-17. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156, -3617 / 122400];
const STIRLING_FROM = 10;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

const stirlingTail = (x: number): number => polynomial(STIRLING, 1 / (x * x)) / x;

/** sin(πx), exactly zero at the integers. */
function sinPi(x: number): number {
  const nearest = Math.round(x);
  return (nearest % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - nearest));
}

/** Γ(x), which is infinite at 0, -1, -2, ... */
export function gamma(x: number): number {
  if (x < 0) return Math.PI / (sinPi(x) * gamma(1 - x));
  if (x > 172) return Infinity;
  if (Number.isInteger(x) && x > 0) return x === 1 ? 1 : (x - 1) * gamma(x - 1);
  if (x < STIRLING_FROM) return gamma(x + 1) / x;
  const root = x ** (x / 2 - 0.25);
  return ROOT_TWO_PI * root * Math.exp(stirlingTail(x) - x) * root;
}

/** ln |Γ(x)|. */
export function logGamma(x: number): number {
  if (x < 0) return Math.log(Math.PI / Math.abs(sinPi(x))) - logGamma(1 - x);
  if (x < STIRLING_FROM) return Math.log(gamma(x));
  return (x - 0.5) * Math.log(x) - x + Math.log(ROOT_TWO_PI) + stirlingTail(x);
}

/** Euler's B(a, b), for positive arguments. */
export function betaFunction(a: number, b: number): number {
  return a + b < 170 ? gamma(a) * (gamma(b) / gamma(a + b)) : Math.exp(logGamma(a) + logGamma(b) - logGamma(a + b));
}

/** Q(a, x) = Γ(a, x)/Γ(a), the share of the integral that lies above x, for a > 0 and x ≥ 0. */
export function upperGammaShare(a: number, x: number): number {
  if (x === Infinity) return 0;
  const front = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 1) {
    let [term, sum] = [1 / a, 1 / a];
    for (let n = 1; term > 1e-17 * sum; n++) {
      term *= x / (a + n);
      sum += term;
    }
    return 1 - front * sum;
  }
  // Legendre's continued fraction, from the bottom up. It converges slowest at x = a + 1, in about √a terms.
  let tail = 0;
  for (let n = 100 + Math.ceil(8 * Math.sqrt(a)); n > 0; n--) tail = (n * (a - n)) / (x + 2 * n + 1 - a + tail);
  return front / (x + 1 - a + tail);
}
