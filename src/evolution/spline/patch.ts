import { lastAtOrBelow } from '../../numerics/search.js';
import { CubicSpline } from '../../numerics/spline.js';

/**
 * A bicubic spline in y = -ln x and t = ln μ², over one flavour region. Botje, SPLINT (2022), appendix A.
 * An axis of one node is absent.
 */
export interface SplinePatch {
  readonly y: Float64Array;
  readonly t: Float64Array;
  /** For each node in y, how many nodes in t are filled. It never rises with y. */
  readonly active: Int32Array;
  /** [cell in y][cell in t][power of y][power of t], in the distances from the cell's first nodes. */
  readonly coefficients: Float64Array;
}

export const cellCount = (nodes: Float64Array): number => Math.max(1, nodes.length - 1);

export function cellAt(nodes: Float64Array, at: number): number {
  return lastAtOrBelow(nodes, at, 0, cellCount(nodes) - 1);
}

/** The cells in t that are filled, in a cell of y. */
export function filledCells({ y, t, active }: SplinePatch, cell: number): number {
  const nodes = active[Math.min(cell + 1, y.length - 1)];
  return t.length === 1 ? nodes : Math.max(0, nodes - 1);
}

/** The nodes that are needed under the cut y + t <= ln s: all corners of each cell that reaches below it. */
export function activeNodes(y: Float64Array, t: Float64Array, logS: number): Int32Array {
  return Int32Array.from(y, (_, i) => {
    const cells = t.subarray(0, cellCount(t)).filter((low) => y[Math.max(0, i - 1)] + low < logS).length;
    return cells === 0 ? 0 : Math.min(t.length, cells + 1);
  });
}

function cubics(nodes: Float64Array, values: Float64Array): Float64Array {
  if (values.length === 1) return Float64Array.of(values[0], 0, 0, 0);
  return new CubicSpline(nodes.subarray(0, values.length), values, 'end-cubic').coefficients;
}

/** `values` are those of the active nodes, t fastest. Splines in t, and then each of their coefficients in y. */
export function buildPatch(y: Float64Array, t: Float64Array, active: Int32Array, values: Float64Array): SplinePatch {
  const columns = cellCount(t);
  const coefficients = new Float64Array(16 * cellCount(y) * columns);
  const alongT: Float64Array[] = [];
  for (let i = 0, at = 0; i < y.length && active[i] > 0; at += active[i++])
    alongT.push(cubics(t, values.subarray(at, at + active[i])));
  const line = new Float64Array(y.length);
  for (let j = 0; j < columns; j++) {
    const count = alongT.filter((row) => row.length > 4 * j).length;
    for (let m = 0; m < 4 && count > 0; m++) {
      for (let i = 0; i < count; i++) line[i] = alongT[i][4 * j + m];
      const alongY = cubics(y, line.subarray(0, count));
      for (let k = 0; k < alongY.length; k++) coefficients[16 * ((k >> 2) * columns + j) + 4 * (k & 3) + m] = alongY[k];
    }
  }
  return { y, t, active, coefficients };
}

export function valueIn(
  { y, t, coefficients: c }: SplinePatch,
  i: number,
  j: number,
  atY: number,
  atT: number,
): number {
  const u = atY - y[i];
  const v = atT - t[j];
  let sum = 0;
  for (let first = 16 * (i * cellCount(t) + j), k = first + 12; k >= first; k -= 4) {
    sum = sum * u + (c[k] + v * (c[k + 1] + v * (c[k + 2] + v * c[k + 3])));
  }
  return sum;
}

/** Σ coefficient × ofY[power of y] × ofT[power of t], in one cell. */
export function contract(
  { t, coefficients }: SplinePatch,
  i: number,
  j: number,
  ofY: readonly number[],
  ofT: readonly number[],
): number {
  const first = 16 * (i * cellCount(t) + j);
  return coefficients.subarray(first, first + 16).reduce((sum, value, k) => sum + value * ofY[k >> 2] * ofT[k & 3], 0);
}

/** This derivative of each power of the distance. */
export function powers(distance: number, derivative = 0): number[] {
  return [0, 1, 2, 3].map((n) => {
    let factor = 1;
    for (let k = 0; k < derivative; k++) factor *= n - k;
    return factor === 0 ? 0 : factor * distance ** (n - derivative);
  });
}

/** The same, continued from the distance `edge` as a polynomial of a lower degree. */
export function continuedPowers(distance: number, edge: number, degree: number, derivative: number): number[] {
  if (distance === edge) return powers(distance, derivative);
  const sum = [0, 0, 0, 0];
  for (let k = derivative, factor = 1; k <= degree; k++, factor *= (distance - edge) / (k - derivative)) {
    for (const [n, value] of powers(edge, k).entries()) sum[n] += factor * value;
  }
  return sum;
}
