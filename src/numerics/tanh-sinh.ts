import type { QuadratureRule } from './gauss-legendre.js';

/**
 * A fixed rule on (0, 1) for an integrand with a logarithmic singularity at 0, and none at 1.
 * It is the trapezoid rule of this step after the map of Takahasi and Mori (1974), cut where 1e-20 is left.
 */
export function tanhSinh(step: number): QuadratureRule {
  const first = -Math.ceil(3.4 / step);
  const times = Float64Array.from({ length: Math.ceil(3.1 / step) - first + 1 }, (_, k) => step * (first + k));
  return {
    nodes: times.map((t) => 1 / (1 + Math.exp(-Math.PI * Math.sinh(t)))),
    weights: times.map((t) => (step * Math.PI * Math.cosh(t)) / (2 * Math.cosh((Math.PI / 2) * Math.sinh(t))) ** 2),
  };
}
