import { ZETA2, ZETA3 } from '../numerics/polylogarithm.js';
import { polynomial } from '../numerics/polynomial.js';
import { isFactor, type KernelPoints, productsAt } from './factors.js';
import type { Kernel } from './kernel.js';

/**
 * A sum of terms, by the product that each multiplies, such as `nf^2 z3 ln(x)^2`. The factors are those of
 * factors.ts, `z2` and `z3` for ζ(2) and ζ(3), `nf`, and `nf=4` for a term of a fit at that number of flavours only.
 */
type Terms<Coefficient> = Readonly<Record<string, Coefficient>>;

/** A published kernel, multiplied out, for SU(3). */
export interface KernelData {
  /** Each term has the coefficients of 1/x, 1, x, x², ... */
  readonly regular?: Terms<readonly number[]>;
  readonly plus?: readonly Terms<number>[];
  readonly delta?: Terms<number>;
}

export const SPLITTING_PARTS = ['ns+', 'ns-', 'nss', 'ps', 'qg', 'gq', 'gg'] as const;
export type SplittingPart = (typeof SPLITTING_PARTS)[number];
/** A missing ns- equals ns+. Any other missing part is zero. */
export type SplittingData = Readonly<Partial<Record<SplittingPart, KernelData>>>;

/** `h` is the heavy quark plus its antiquark; `q` is a light quark in qq, and the light singlet elsewhere. */
export const MATCHING_PARTS = ['qq', 'hq', 'hg', 'gq', 'gg'] as const;
export type MatchingPart = (typeof MATCHING_PARTS)[number];
export type MatchingData = Readonly<Partial<Record<MatchingPart, KernelData>>>;

/** The number that a product holds at this nf, and its functions of x. */
function readProduct(product: string, nf: number): [number, string] {
  const constants: Record<string, number> = { 1: 1, nf, z2: ZETA2, z3: ZETA3 };
  const functions: string[] = [];
  let number = 1;
  for (const factor of product.split(' ')) {
    const [name, power = '1'] = factor.split('^');
    if (isFactor(name)) functions.push(...Array<string>(Number(power)).fill(name));
    else number *= name.startsWith('nf=') ? Number(name === `nf=${nf}`) : constants[name] ** Number(power);
  }
  return [number, functions.join(' ')];
}

function numberOf(terms: Terms<number>, nf: number): number {
  return Object.entries(terms).reduce((sum, [product, value]) => sum + value * readProduct(product, nf)[0], 0);
}

function addTerm(sum: Float64Array, x: Float64Array, product: Float64Array, coefficients: Float64Array): void {
  const [c0 = 0, c1 = 0, c2 = 0, c3 = 0] = coefficients;
  if (coefficients.length > 4)
    for (let p = 0; p < sum.length; p++) sum[p] += product[p] * polynomial(coefficients, x[p]);
  else for (let p = 0; p < sum.length; p++) sum[p] += product[p] * (c0 + x[p] * (c1 + x[p] * (c2 + x[p] * c3)));
}

/** The kernel at a number of flavours. */
export function kernelOf({ regular = {}, plus = [], delta = {} }: KernelData, nf: number): Kernel {
  const merged = new Map<string, number[]>();
  for (const [product, coefficients] of Object.entries(regular)) {
    const [number, functions] = readProduct(product, nf);
    if (number === 0) continue;
    const sum = merged.get(functions) ?? [];
    for (const [k, coefficient] of coefficients.entries()) sum[k] = (sum[k] ?? 0) + number * coefficient;
    merged.set(functions, sum);
  }
  const names = [...merged.keys()];
  const polynomials = [...merged.values()].map((coefficients) => Float64Array.from(coefficients));
  let products: ReturnType<typeof productsAt> | undefined;
  return Object.freeze({
    regular(z: number, rest = 1 - z): number {
      products ??= productsAt(names);
      const values = products(z, rest);
      let sum = 0;
      for (let k = 0; k < values.length; k++) sum += values[k] * polynomial(polynomials[k], z);
      return sum / z;
    },
    plus: Object.freeze(plus.map((terms) => numberOf(terms, nf))),
    delta: numberOf(delta, nf),
    sample(points: KernelPoints): Float64Array {
      const sum = new Float64Array(points.x.length);
      for (const [k, functions] of names.entries()) addTerm(sum, points.x, points.product(functions), polynomials[k]);
      for (let p = 0; p < sum.length; p++) sum[p] /= points.x[p];
      return sum;
    },
  });
}
