import { upperGammaShare } from './gamma.js';

const ROOT_PI = Math.sqrt(Math.PI);

/** erf(x) by its series of positive terms, which has no cancellation. */
export function erf(x: number): number {
  if (Math.abs(x) >= 6) return Math.sign(x);
  let term = x;
  let sum = x;
  for (let n = 1; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / ROOT_PI) * Math.exp(-x * x) * sum;
}

/** 1 - erf(x), with its digits also where it is small. */
export function erfc(x: number): number {
  return x < 1.5 ? 1 - erf(x) : upperGammaShare(0.5, x * x);
}

/** The x with erf(x) = p, for |p| < 1. */
export function inverseErf(p: number): number {
  if (p < 0) return -inverseErf(-p);
  // erf is concave for x > 0, so Newton's steps from 0 rise to the root without overshooting it.
  let x = 0;
  for (let step = 0; step < 100; step++) {
    const next = x + (ROOT_PI / 2) * (p - erf(x)) * Math.exp(x * x);
    if (next <= x) break;
    x = next;
  }
  return x;
}
