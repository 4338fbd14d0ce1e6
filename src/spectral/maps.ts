import type { MAPS } from '../../schemas/spectral-names.js';
import { polynomial } from '../numerics/polynomial.js';

/** The variable y of the polynomials is a function of ξ = (x - origin)/scale. A negative scale mirrors the map. */
export interface CoordinateMap {
  readonly name: (typeof MAPS)[number] | 'linear';
  readonly origin: number;
  readonly scale: number;
  /** The q of ξ = ((1 + y)/2)^q, or ln ξ at the upper end of the log map. */
  readonly power: number;
}

/** The k-th derivative of ξ^p. */
export function powerDerivative(xi: number, p: number, k: number): number {
  let factor = 1;
  for (let j = 0; j < k; j++) factor *= p - j;
  return factor === 0 ? 0 : factor * xi ** (p - k);
}

/** For k > 0 it is (1 - T²) times a polynomial in T = tanh ξ. */
function tanhDerivative(xi: number, k: number): number {
  let terms = [1];
  for (let j = 1; j < k; j++) {
    const before = terms;
    terms = Array.from({ length: j + 1 }, (_, m) => (m + 1) * ((before[m + 1] ?? 0) - (before[m - 1] ?? 0)));
  }
  return polynomial(terms, Math.tanh(xi)) / Math.cosh(xi) ** 2;
}

function inXi({ name, power }: CoordinateMap, xi: number, k: number): number {
  switch (name) {
    case 'linear':
      return k === 0 ? xi : k === 1 ? 1 : 0;
    case 'affine':
      return k === 0 ? 2 * xi - 1 : k === 1 ? 2 : 0;
    case 'power':
      return k === 0 ? 2 * Math.max(xi, 0) ** (1 / power) - 1 : 2 * powerDerivative(xi, 1 / power, k);
    case 'log':
      return k === 0 ? (2 * Math.log(xi)) / power - 1 : (2 / power) * powerDerivative(xi, -1, k - 1);
    case 'rational':
      return k === 0 ? 1 - 2 / (1 + xi) : -2 * powerDerivative(1 + xi, -1, k);
    case 'exponential':
      return k === 0 ? 1 - 2 * Math.exp(-xi) : (k % 2 === 0 ? -2 : 2) * Math.exp(-xi);
    case 'logarithmic':
      return k === 0 ? 2 * Math.tanh(xi) - 1 : 2 * tanhDerivative(xi, k);
  }
}

/** y(x), or its k-th derivative. */
export function mapped(map: CoordinateMap, x: number, k = 0): number {
  const value = inXi(map, (x - map.origin) / map.scale, k);
  return k === 0 ? value : value / map.scale ** k;
}

export function unmapped({ name, origin, scale, power }: CoordinateMap, y: number): number {
  switch (name) {
    case 'linear':
      return origin + scale * y;
    case 'affine':
    case 'power':
      return origin + scale * ((1 + y) / 2) ** power;
    case 'log':
      return origin + scale * Math.exp((power * (1 + y)) / 2);
    case 'rational':
      return origin + (scale * (1 + y)) / (1 - y);
    case 'exponential':
      return origin + scale * Math.log(2 / (1 - y));
    case 'logarithmic':
      return origin + (scale / 2) * Math.log((3 + y) / (1 - y));
  }
}

/** Bell's polynomials B(n, k) for n up to that of the derivatives g', g'', ... given: dⁿ f(g) = Σ B(n, k) f⁽ᵏ⁾(g). */
export function bellPolynomials(derivatives: readonly number[]): number[][] {
  const bell = [[1]];
  for (let n = 1; n <= derivatives.length; n++) {
    const row = new Array<number>(n + 1).fill(0);
    for (let i = 1, binomial = 1; i <= n; binomial = (binomial * (n - i)) / i, i++) {
      for (let k = 0; k <= n - i; k++) row[k + 1] += binomial * derivatives[i - 1] * bell[n - i][k];
    }
    bell.push(row);
  }
  return bell;
}
