/**
 * In the differences p_n = P_n - P_(n-1) of Laguerre coefficients a convolution is a product of power series, so that
 * dE_n/dt = Σ p_(n-m) E_m is triangular. A series is [n][row][column], for d × d matrices.
 */
import { SettingError, UnsupportedError } from '../../../errors.js';
import { gaussRule } from '../../../numerics/graded-rule.js';
import { identityMatrix } from '../../../numerics/linear.js';
import { weightedSum } from '../../dglap/operator.js';

export const differences = (series: Float64Array, d: number): Float64Array =>
  series.map((value, k) => value - (series[k - d * d] ?? 0));

export function partialSums(series: Float64Array, d: number): Float64Array {
  const sums = series.slice();
  for (let k = d * d; k < sums.length; k++) sums[k] += sums[k - d * d];
  return sums;
}

/** `b` may have one column in place of d. */
export function seriesProduct(a: Float64Array, b: Float64Array, d: number, columns = d): Float64Array {
  const out = new Float64Array(b.length);
  const step = d * columns;
  for (let k = 0; k < a.length; k++) {
    if (a[k] === 0) continue;
    const [n, row, inner] = [Math.floor(k / (d * d)), Math.floor(k / d) % d, k % d];
    const factor = a[k];
    for (let to = n * step + row * columns, from = inner * columns; to < out.length; to += step, from += step)
      for (let c = 0; c < columns; c++) out[to + c] += factor * b[from + c];
  }
  return out;
}

/** exp(t p), by the Taylor series of a small step and by squaring. */
function seriesExponential(p: Float64Array, d: number, t: number): Float64Array {
  const norm = (Math.abs(t) * p.reduce((sum, value) => sum + Math.abs(value), 0)) / d;
  const squarings = Math.max(0, Math.ceil(Math.log2(norm)) + 3);
  let result: Float64Array = new Float64Array(p.length);
  for (let k = 13; k >= 1; k--) {
    result = seriesProduct(p, result, d).map((value) => (value * t) / 2 ** squarings / k);
    for (let i = 0; i < d; i++) result[i * d + i] += 1;
  }
  for (let k = 0; k < squarings; k++) result = seriesProduct(result, result, d);
  return result;
}

/** The differences of E0(t), and of E1(t) = ∫ dτ exp(-decay τ) E0(t - τ) R E0(τ) if there is an R. */
export type Solver = (t: number) => [Float64Array, Float64Array?];

/** Stable at any degree. E1 is a corner of the exponential of a block matrix (Van Loan, 1978). */
export function exponentialSolver(p: Float64Array, r: Float64Array | undefined, d: number, decay: number): Solver {
  if (r === undefined) return (t) => [seriesExponential(p, d, t)];
  const place = (k: number, row: number, column: number): number =>
    (2 * d * Math.floor(k / (d * d)) + row + (Math.floor(k / d) % d)) * 2 * d + column + (k % d);
  const blocks = new Float64Array(4 * p.length);
  for (const [k, value] of p.entries()) {
    blocks[place(k, 0, 0)] = value;
    blocks[place(k, 0, d)] = r[k];
    blocks[place(k, d, d)] = value - (k < d * d && k % (d + 1) === 0 ? decay : 0);
  }
  return (t) => {
    const whole = seriesExponential(blocks, 2 * d, t);
    return [p.map((_, k) => whole[place(k, 0, 0)]), p.map((_, k) => whole[place(k, 0, d)])];
  };
}

/** A part of E_n(t) = Σ exp(rate t) Σ_k tᵏ/k! X_n^k, with X as [n][k]. */
interface Branch {
  readonly rate: number;
  readonly matrices: Float64Array[][];
}

/** Corianò and Savkli, eqs. 30 and 32-39, for any two distinct eigenvalues of p_0. */
function branchesOf(p: Float64Array, d: number): Branch[] {
  const size = d * d;
  const at = (n: number): Float64Array => p.subarray(n * size, (n + 1) * size);
  const sum = (...terms: [number, Float64Array][]): Float64Array => weightedSum(size, terms);
  const one = identityMatrix(d);
  const half = d === 1 ? 0 : Math.sqrt(((p[0] - p[3]) / 2) ** 2 + p[1] * p[2]);
  if (d === 2 && !(half > 0))
    throw new UnsupportedError('UNSUPPORTED', 'The solver recursion needs two real eigenvalues. Take exponential.');
  const rates = d === 1 ? [p[0]] : [1, -1].map((sign) => (p[0] + p[3]) / 2 + sign * half);
  const branches: Branch[] = rates.map((rate) => ({ rate, matrices: [] }));
  const climb = ({ rate, matrices }: Branch, n: number, first: Float64Array): Float64Array[] => {
    const steps = [first];
    const shifted = sum([1, at(0)], [-rate, one]);
    for (let k = 0; k < n; k++) {
      const next = seriesProduct(shifted, steps[k], d);
      for (let i = k; i < n; i++)
        for (const [j, value] of seriesProduct(at(n - i), matrices[i][k], d).entries()) next[j] += value;
      steps.push(next);
    }
    return steps;
  };
  // The projector on the other eigenvalue. The polynomial of a branch ends at tⁿ, which fixes that part of its start.
  const others = rates.map((rate, b) => sum([1 / (rates[1 - b] - rate), at(0)], [-rate / (rates[1 - b] - rate), one]));
  for (let n = 0; n < p.length / size; n++) {
    let starts = [one];
    if (d === 2) {
      const [a, b] = branches.map((branch, k) => {
        const last = climb(branch, n, new Float64Array(size))[n];
        return sum([-1 / (rates[1 - k] - rates[k]) ** n, seriesProduct(others[k], last, d)]);
      });
      starts = [sum([1, others[1]], [1, a], [-1, b]), sum([1, others[0]], [-1, a], [1, b])];
    }
    for (const [b, branch] of branches.entries()) branch.matrices[n] = climb(branch, n, starts[b]);
  }
  return branches;
}

/** Terms of this size leave five digits of a sum near 1. */
const MOST_CANCELLED = 1e11;

/** The papers' closed form. In the singlet it loses about a digit with every three or four degrees. */
export function recursionSolver(p: Float64Array, r: Float64Array | undefined, d: number, decay: number): Solver {
  const branches = branchesOf(p, d);
  const leading = (t: number): Float64Array => {
    const sums = new Float64Array(p.length);
    let largest = 0;
    for (const { rate, matrices } of branches) {
      for (const [n, steps] of matrices.entries()) {
        for (let k = 0, factor = Math.exp(rate * t); k <= n; k++, factor *= t / k) {
          for (let j = 0; j < d * d; j++) {
            sums[n * d * d + j] += factor * steps[k][j];
            largest = Math.max(largest, Math.abs(factor * steps[k][j]));
          }
        }
      }
    }
    if (largest > MOST_CANCELLED) {
      const problem = `= ${p.length / (d * d) - 1} loses its digits in the solver recursion. Give less, or take the solver exponential`;
      throw new SettingError(['degree'], problem);
    }
    return differences(sums, d);
  };
  if (r === undefined) return (t) => [leading(t)];
  const { nodes, weights } = gaussRule(24);
  return (t) => {
    const atNodes = Array.from(nodes, (u) => leading(t * u));
    const terms = atNodes.map((early, k): [number, Float64Array] => [
      t * weights[k] * Math.exp(-decay * t * nodes[k]),
      seriesProduct(atNodes[nodes.length - 1 - k], seriesProduct(r, early, d), d),
    ]);
    return [leading(t), weightedSum(p.length, terms)];
  };
}
