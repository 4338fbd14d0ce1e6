import { InputError, invalidArgument } from '../errors.js';
import { ChebyshevGrid } from './chebyshev.js';

export interface TensorAxis {
  readonly low: number;
  readonly high: number;
  /** The number of Chebyshev nodes, from 2 up. */
  readonly count: number;
}

/** Every combination of the nodes of the axes, the last axis running fastest. */
export function tensorPoints(nodes: readonly ArrayLike<number>[]): number[][] {
  return nodes.reduce<number[][]>(
    (points, axis) => points.flatMap((point) => Array.from(axis, (node) => [...point, node])),
    [[]],
  );
}

export function nodesOf({ low, high, count }: TensorAxis): Float64Array {
  return new ChebyshevGrid(low, high, count).nodes;
}

/** Values at the nodes become Chebyshev coefficients along one axis, whose entries lie `stride` apart. */
function transformed(values: Float64Array, count: number, stride: number): Float64Array {
  const grid = new ChebyshevGrid(-1, 1, count);
  const result = new Float64Array(values.length);
  for (let degree = 0; degree < count; degree++) {
    const weights = grid.coefficientWeights(degree);
    for (let block = 0; block < values.length; block += count * stride) {
      for (let node = 0; node < count; node++) {
        const [from, to] = [block + node * stride, block + degree * stride];
        for (let k = 0; k < stride; k++) result[to + k] += weights[node] * values[from + k];
      }
    }
  }
  return result;
}

/**
 * Several functions of several variables, interpolated on a product of Chebyshev grids. The coefficients of a smooth
 * function fall fast with the total degree, so most of them can be dropped, and a point costs far less than the grid.
 */
export class ChebyshevTensor {
  /** The number of functions. */
  readonly size: number;
  /** For each axis, the largest coefficient of each degree, over the other degrees and all functions. */
  readonly spectra: readonly Float64Array[];
  /** The polynomials of all axes at the point, and where those of each axis start. */
  private readonly basis: Float64Array;
  private readonly offsets: Int32Array;
  /** The axis with the most nodes. A row is a series along it, for one function and one degree on each other axis. */
  private readonly inner: number;
  /** For each row: its function, its length, and the places in `basis` of its other factors. */
  private readonly rows: Int32Array;
  private readonly kept: Float64Array;

  /**
   * `values` is [point][function], with the points of `tensorPoints`. The smallest coefficients are dropped, as long as
   * that changes no function anywhere by more than `negligible`.
   */
  constructor(
    readonly axes: readonly TensorAxis[],
    values: Float64Array,
    negligible = 0,
  ) {
    if (axes.length === 0 || !axes.every(({ low, high, count }) => low < high && count >= 2)) {
      throw invalidArgument('A Chebyshev tensor needs an axis, and each axis a range and at least 2 nodes.');
    }
    const counts = axes.map(({ count }) => count);
    const points = counts.reduce((product, count) => product * count, 1);
    this.size = values.length / points;
    if (!Number.isInteger(this.size) || this.size === 0) {
      throw invalidArgument(`A Chebyshev tensor of ${points} points cannot hold ${values.length} values.`);
    }
    const strides = counts.map((_, d) => counts.slice(d + 1).reduce((product, count) => product * count, this.size));
    const coefficients = counts.reduce((all, count, d) => transformed(all, count, strides[d]), values);
    this.spectra = counts.map((count, d) => {
      const spectrum = new Float64Array(count);
      for (let k = 0; k < coefficients.length; k++) {
        const degree = Math.floor(k / strides[d]) % count;
        spectrum[degree] = Math.max(spectrum[degree], Math.abs(coefficients[k]));
      }
      return spectrum;
    });
    this.offsets = Int32Array.from(counts, (_, d) => counts.slice(0, d).reduce((sum, count) => sum + count, 0));
    this.basis = new Float64Array(counts.reduce((sum, count) => sum + count, 0));
    this.inner = counts.indexOf(Math.max(...counts));
    [this.rows, this.kept] = this.pack(coefficients, strides, negligible);
  }

  /** The number of coefficients that a point costs. */
  get terms(): number {
    return this.kept.length;
  }

  /** Writes every function at `point` into `out`. A point outside the ranges is refused. */
  evaluate(point: ArrayLike<number>, out: Float64Array = new Float64Array(this.size)): Float64Array {
    const { axes, basis, offsets, rows, kept, size } = this;
    for (let d = 0; d < axes.length; d++) {
      const { low, high, count } = axes[d];
      if (!(point[d] >= low && point[d] <= high)) {
        throw new InputError('OUT_OF_RANGE', `Axis ${d} covers ${low} to ${high}, and not ${point[d]}.`);
      }
      const x = (2 * point[d] - low - high) / (high - low);
      const first = offsets[d];
      basis[first] = 1;
      basis[first + 1] = x;
      for (let k = first + 2; k < first + count; k++) basis[k] = 2 * x * basis[k - 1] - basis[k - 2];
    }
    for (let k = 0; k < size; k++) out[k] = 0;
    const first = offsets[this.inner];
    const width = axes.length + 1;
    for (let row = 0, at = 0; row < rows.length; row += width) {
      let sum = 0;
      let k = first;
      const end = first + rows[row + 1];
      for (; k + 3 < end; k += 4, at += 4) {
        sum +=
          kept[at] * basis[k] +
          kept[at + 1] * basis[k + 1] +
          (kept[at + 2] * basis[k + 2] + kept[at + 3] * basis[k + 3]);
      }
      for (; k < end; k++) sum += kept[at++] * basis[k];
      for (let other = 2; other < width; other++) sum *= basis[rows[row + other]];
      out[rows[row]] += sum;
    }
    return out;
  }

  private pack(coefficients: Float64Array, strides: readonly number[], negligible: number): [Int32Array, Float64Array] {
    const { axes, size, inner, offsets } = this;
    const others = axes.flatMap((_, d) => (d === inner ? [] : [d]));
    const degrees = tensorPoints(others.map((d) => Array.from({ length: axes[d].count }, (_, degree) => degree)));
    const [rows, kept]: number[][] = [[], []];
    for (let output = 0; output < size; output++) {
      const sizes = Float64Array.from({ length: coefficients.length / size }, (_, k) =>
        Math.abs(coefficients[k * size + output]),
      ).sort();
      let dropped = 0;
      const least = sizes.find((next) => {
        dropped += next;
        return dropped > negligible;
      });
      if (least === undefined) continue;
      for (const row of degrees) {
        const start = row.reduce((at, degree, k) => at + degree * strides[others[k]], output);
        let length = axes[inner].count;
        while (length > 0 && Math.abs(coefficients[start + (length - 1) * strides[inner]]) < least) length--;
        if (length > 0) rows.push(output, length, ...row.map((degree, k) => offsets[others[k]] + degree));
        for (let k = 0; k < length; k++) kept.push(coefficients[start + k * strides[inner]]);
      }
    }
    return [Int32Array.from(rows), Float64Array.from(kept)];
  }
}
