import { UnsupportedError } from '../errors.js';
import { multiplyMatrices } from './product.js';

const MOST_TERMS = 60;

/** The largest size of an entry; one that is not a number is passed over. */
export function largestSize(vector: Float64Array): number {
  let most = 0;
  for (let k = 0; k < vector.length; k++) if (Math.abs(vector[k]) > most) most = Math.abs(vector[k]);
  return most;
}

function rowNorm(matrix: Float64Array, size: number): number {
  let largest = 0;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let k = row * size; k < (row + 1) * size; k++) sum += Math.abs(matrix[k]);
    largest = Math.max(largest, sum);
  }
  return largest;
}

/** exp(factor × matrix), to about 1e-13: the Taylor series to degree 15 in the form of Paterson and Stockmeyer, and squaring. */
export function matrixExponential(matrix: Float64Array, size: number, factor: number): Float64Array {
  const times = (a: Float64Array, b: Float64Array, addTo?: Float64Array): Float64Array =>
    multiplyMatrices(a, b, size, size, addTo);
  const square = times(matrix, matrix);
  const [cube, fourth] = [times(square, matrix), times(square, square)];
  // The norm of a power is far nearer to the spectral radius than that of the matrix.
  const squarings = Math.max(0, Math.ceil(Math.log2(Math.abs(factor) * rowNorm(fourth, size) ** 0.25)));
  const terms = [1];
  for (let k = 1; k < 16; k++) terms.push((terms[k - 1] * factor) / 2 ** squarings / k);
  const group = (k: number): Float64Array => {
    const sum = matrix.map((value, at) => terms[k + 1] * value + terms[k + 2] * square[at] + terms[k + 3] * cube[at]);
    for (let i = 0; i < size; i++) sum[i * size + i] += terms[k];
    return sum;
  };
  let result = [8, 4, 0].reduce((sum, k) => times(sum, fourth, group(k)), group(12));
  for (let k = 0; k < squarings; k++) result = times(result, result);
  return result;
}

/**
 * exp(time × A) applied to a vector, by its Taylor series; `apply` adds factor × A x to `out`. With `steps` the series
 * ends at the fourth order in each of them, which for a constant A is the classical Runge-Kutta method.
 */
export function applyExponential(
  apply: (x: Float64Array, factor: number, out: Float64Array) => void,
  start: Float64Array,
  time: number,
  steps?: number,
): Float64Array {
  const stride = (from: Float64Array, span: number, depth: number): Float64Array => {
    const sum = from.slice();
    const size = largestSize(from);
    for (let k = 1, term = from; k < MOST_TERMS; k++) {
      const next = new Float64Array(from.length);
      apply(term, span / k, next);
      for (let i = 0; i < sum.length; i++) sum[i] += next[i];
      term = next;
      const reach = largestSize(term);
      if (steps === undefined ? reach <= 1e-10 * size : k === 4) return sum;
      // Terms so large would cancel, and lose digits.
      if (steps === undefined && !(reach < 1e4 * size)) break;
    }
    if (depth > 12) throw new UnsupportedError('NO_CONVERGENCE', 'The series of the exponential does not converge.');
    return stride(stride(from, span / 2, depth + 1), span / 2, depth + 1);
  };
  let state = start;
  for (let step = 0; step < (steps ?? 1); step++) state = stride(state, time / (steps ?? 1), 0);
  return state;
}
