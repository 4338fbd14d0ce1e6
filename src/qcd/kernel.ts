import { invalidArgument } from '../errors.js';
import { polynomial } from '../numerics/polynomial.js';
import { integrate } from '../numerics/quadrature.js';
import type { KernelPoints } from './factors.js';

/** regular(z) + Σ plus[k] [lnᵏ(1-z)/(1-z)]₊ + delta δ(1-z). Kernels are coefficients of powers of a = αs/4π. */
export interface Kernel {
  /** `rest` is 1 - z, which keeps its digits where z has lost them. */
  regular(z: number, rest?: number): number;
  readonly plus: readonly number[];
  readonly delta: number;
  /** `regular` at many points. Only kernels that are analytic in 0 < z < 1 have it, and fixed rules integrate those. */
  sample?(points: KernelPoints): Float64Array;
}

/** The plus terms as a function, below z = 1. */
export function singularPart({ plus }: Kernel, rest: number): number {
  return plus.length === 0 ? 0 : (plus.length === 1 ? plus[0] : polynomial(plus, Math.log(rest))) / rest;
}

/** What multiplies f(x) in the convolution at x: the δ term, less the integral of the plus terms from 0 to x. */
export function localPart({ plus, delta }: Kernel, x: number): number {
  const logarithm = Math.log1p(-x);
  return plus.reduce((sum, coefficient, k) => sum + (coefficient * logarithm ** (k + 1)) / (k + 1), delta);
}

/** Σ factor × kernel. */
export function combineKernels(terms: readonly (readonly [factor: number, kernel: Kernel])[]): Kernel {
  const total = (part: (kernel: Kernel) => number): number =>
    terms.reduce((sum, [factor, kernel]) => sum + factor * part(kernel), 0);
  const sample = (points: KernelPoints): Float64Array => {
    const sum = new Float64Array(points.x.length);
    for (const [factor, kernel] of terms) {
      const values = kernel.sample?.(points) as Float64Array;
      for (let p = 0; p < sum.length; p++) sum[p] += factor * values[p];
    }
    return sum;
  };
  const length = Math.max(0, ...terms.map(([, { plus }]) => plus.length));
  return {
    regular: (z, rest) => total((kernel) => kernel.regular(z, rest)),
    plus: Array.from({ length }, (_, k) => total(({ plus }) => plus[k] ?? 0)),
    delta: total(({ delta }) => delta),
    sample: terms.every(([, kernel]) => kernel.sample !== undefined) ? sample : undefined,
  };
}

/** ∫ dz z^(n-1) K(z), which is minus the anomalous dimension. A moment that diverges is an error. */
export function mellinMoment(kernel: Kernel, n: number): number {
  if (!Number.isFinite(n)) throw invalidArgument(`The index of a moment must be a finite number, not ${n}.`);
  const integrand = (z: number, rest: number): number => {
    const exponent = (n - 1) * (z < 0.5 ? Math.log(z) : Math.log1p(-rest));
    return Math.exp(exponent) * kernel.regular(z, rest) + Math.expm1(exponent) * singularPart(kernel, rest);
  };
  return kernel.delta + integrate(integrand, 0, 1, { singular: true, relative: 1e-11, name: `Moment ${n}` });
}
