/** The logarithmic series of Cafarella, Corianò and Guzzi (CANDIA, 2008), in powers of a = αs/4π. */
import { UnsupportedError } from '../../../errors.js';
import { polynomial } from '../../../numerics/polynomial.js';
import { multiplyMatrices } from '../../../numerics/product.js';
import { weightedSum } from '../../dglap/operator.js';

/** The exponents n, m, p and i of the factor Lⁿ Mᵐ Tᵖ aⁱ/(n! m! p!). */
export const POWERS = 4;
export const MOST_TERMS = 150;

/** A coefficient function, on the nodes of some lanes. */
export interface Term {
  readonly powers: readonly number[];
  readonly values: Float64Array;
}

/** The equation (Σ b_k aᵏ) df/d ln a = -Σ aᵏ P_k ⊗ f. Each P_k is [in][out] over `width` values. */
export interface Equation {
  readonly beta: readonly number[];
  readonly kernels: readonly Float64Array[];
  readonly width: number;
}

/** Where a series ends: at the total power `last`, or where no term matters. */
export interface Ending {
  readonly last?: number;
  matters(term: Term): boolean;
}

/** L, M, T and a on the way from a0 to a: eqs. 42-43 at two loops, and 53-55 and 59 at three. T is ∫ da/Σ b_k aᵏ. */
export function variablesOf(beta: readonly number[], a0: number, a: number): number[] {
  const [b0, b1 = 0, b2 = 0] = beta;
  const discriminant = 4 * b0 * b2 - b1 * b1;
  const root = Math.sqrt(Math.abs(discriminant));
  const tangent = (root * (a - a0)) / (2 * b0 + b1 * (a + a0) + 2 * b2 * a * a0);
  const angle = discriminant > 0 ? Math.atan(tangent) : Math.atanh(tangent);
  const t = beta.length === 3 ? (2 * angle) / root : 0;
  return [Math.log(a / a0), Math.log(polynomial(beta, a) / polynomial(beta, a0)), t, a];
}

export function factorOf(powers: ArrayLike<number>, variables: readonly number[], at = 0): number {
  let factor = variables[3] ** powers[at + 3];
  for (let v = 0; v < 3; v++) for (let k = 1; k <= powers[at + v]; k++) factor *= variables[v] / k;
  return factor;
}

/** The convolutions of several coefficient functions with one matrix, in one product. */
function convolved(list: readonly Float64Array[], matrix: Float64Array, width: number): Float64Array[] {
  const length = list[0]?.length ?? 0;
  const all = new Float64Array(list.length * length);
  for (const [k, values] of list.entries()) all.set(values, k * length);
  const product = multiplyMatrices(all, matrix, all.length / width, width);
  return list.map((_, k) => product.subarray(k * length, (k + 1) * length));
}

function grown(first: Term[], next: (level: Term[], power: number) => Term[], { last }: Ending): Term[] {
  const terms = [...first];
  for (let power = 1, level = first; level.length > 0 && power <= (last ?? Infinity); power++) {
    if (power > MOST_TERMS) {
      const message = `CANDIA's series does not converge in ${MOST_TERMS} terms. Choose a smaller range of scales.`;
      throw new UnsupportedError('NO_CONVERGENCE', message);
    }
    level = next(level, power);
    terms.push(...level);
  }
  return terms;
}

/** What multiplies L, M and T in the exponent, as factors of P0, P1 and P2: eqs. 44-45 and 56-58. */
function exponents([b0, b1, b2]: readonly number[]): number[][] {
  if (b1 === undefined) return [[-1 / b0]];
  if (b2 === undefined) return [[-1 / b0], [1 / b0, -1 / b1]];
  return [[-1 / b0], [0.5 / b0, 0, -0.5 / b2], [(0.5 * b1) / b0, -1, (0.5 * b1) / b2]];
}

/** The exact non-singlet series. Each coefficient is one convolution of another: eqs. 39, 49-50 and 63-65. */
export function exactSeries({ beta, kernels, width }: Equation, start: Float64Array, ending: Ending): Term[] {
  const matrices = exponents(beta).map((factors) =>
    weightedSum(
      width * width,
      factors.map((factor, k) => [factor, kernels[k]]),
    ),
  );
  const next = (level: Term[]): Term[] =>
    matrices.flatMap((matrix, v) => {
      // So that each is reached once, T is raised first, then M, and then L.
      const parents = level.filter(({ powers }) => powers.slice(0, v).every((power) => power === 0));
      const products = convolved(
        parents.map(({ values }) => values),
        matrix,
        width,
      );
      const children = parents.map(({ powers }, k) => ({ powers: powers.with(v, powers[v] + 1), values: products[k] }));
      return children.filter(ending.matters);
    });
  return grown([{ powers: [0, 0, 0, 0], values: start }], next, ending);
}

/** The series that is truncated at the power `kappa` of the coupling: eqs. 73-77. */
export function truncatedSeries(equation: Equation, start: Float64Array, kappa: number, ending: Ending): Term[] {
  const { beta, kernels, width } = equation;
  const next = (level: Term[], power: number): Term[] => {
    const before = level.map(({ values }) => values);
    const products = kernels.map((matrix, k) => convolved(before.slice(0, before.length - k), matrix, width));
    // The coefficients of df/dL.
    const slopes: Float64Array[] = [];
    const terms = before.map((values, i) => {
      slopes[i] = weightedSum(start.length, [
        ...products.slice(0, i + 1).map((list, k) => [-1 / beta[0], list[i - k]] as const),
        ...beta.slice(1, i + 1).map((b, k) => [-b / beta[0], slopes[i - k - 1]] as const),
      ]);
      return { powers: [power, 0, 0, i], values: slopes[i].map((slope, k) => slope - i * values[k]) };
    });
    return terms.some(ending.matters) ? terms : [];
  };
  const zero = new Float64Array(start.length);
  const first = Array.from({ length: kappa + 1 }, (_, i) => ({ powers: [0, 0, 0, i], values: i === 0 ? start : zero }));
  return grown(first, next, ending);
}
