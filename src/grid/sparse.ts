/** The non-zero stretches of a row-major array. */
export interface SparseArray {
  /** (first position, length) of each run, ascending. A run stays inside one row of the last axis. */
  readonly runs: Uint32Array;
  /** The values of all runs, one after another. */
  readonly weights: Float64Array;
}

/** Positions are 32-bit. */
export const MOST_CELLS = 2 ** 32 - 1;

export function cellCount(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

export function shapeOf(nodes: readonly ArrayLike<number>[]): number[] {
  return nodes.map((axis) => axis.length);
}

/** Writes the index on each axis of a row-major position. */
export function unravel(position: number, shape: readonly number[], out: Int32Array): void {
  for (let axis = shape.length - 1, rest = position; axis >= 0; axis--) {
    const outer = Math.floor(rest / shape[axis]);
    out[axis] = rest - outer * shape[axis];
    rest = outer;
  }
}

/** Collects stretches of values in ascending position and leaves out the zeros. One builder serves many arrays. */
export class SparseBuilder {
  private runs = new Uint32Array(256);
  private weights = new Float64Array(1024);
  private runWords = 0;
  private count = 0;

  /** Adds values[from..to) from `position` on, in an array whose last axis has `rowLength` nodes. */
  append(position: number, values: ArrayLike<number>, from: number, to: number, rowLength: number): void {
    this.reserve(to - from);
    const { runs, weights } = this;
    let words = this.runWords;
    let count = this.count;
    let end = words > 0 ? runs[words - 2] + runs[words - 1] : -1;
    for (let i = from, at = position, column = position % rowLength; i < to; i++, at++, column++) {
      if (column === rowLength) column = 0;
      if (values[i] === 0) continue;
      if (at !== end || column === 0) {
        runs[words++] = at;
        runs[words++] = 0;
      }
      runs[words - 1]++;
      weights[count++] = values[i];
      end = at + 1;
    }
    this.runWords = words;
    this.count = count;
  }

  /** The array so far; the builder then starts anew. */
  finish(): SparseArray {
    const result = { runs: this.runs.slice(0, this.runWords), weights: this.weights.slice(0, this.count) };
    this.runWords = this.count = 0;
    return result;
  }

  private reserve(more: number): void {
    if (this.count + more > this.weights.length) {
      const weights = new Float64Array(2 * (this.count + more));
      weights.set(this.weights);
      this.weights = weights;
    }
    if (this.runWords + 2 * more > this.runs.length) {
      const runs = new Uint32Array(2 * (this.runWords + 2 * more));
      runs.set(this.runs);
      this.runs = runs;
    }
  }
}

/** The sparse form of a whole row-major array whose last axis has `rowLength` nodes. */
export function toSparse(dense: ArrayLike<number>, rowLength: number): SparseArray {
  const builder = new SparseBuilder();
  builder.append(0, dense, 0, dense.length, rowLength);
  return builder.finish();
}

export function toDense({ runs, weights }: SparseArray, shape: readonly number[]): Float64Array {
  const dense = new Float64Array(cellCount(shape));
  for (let run = 0, at = 0; run < runs.length; at += runs[run + 1], run += 2) {
    dense.set(weights.subarray(at, at + runs[run + 1]), runs[run]);
  }
  return dense;
}

/** Multiplies each weight, in place, by the factor of its node on every axis. */
export function multiplyAlongAxes({ runs, weights }: SparseArray, factors: readonly Float64Array[]): void {
  const shape = shapeOf(factors);
  const last = shape.length - 1;
  const index = new Int32Array(shape.length);
  for (let run = 0, at = 0; run < runs.length; run += 2) {
    unravel(runs[run], shape, index);
    let outer = 1;
    for (let axis = 0; axis < last; axis++) outer *= factors[axis][index[axis]];
    for (let k = 0; k < runs[run + 1]; k++) weights[at++] *= outer * factors[last][index[last] + k];
  }
}

/** Finite only if all values are. Eight at a time, this takes half as long as a test of each. */
function roughSum(v: Float64Array): number {
  let sum = 0;
  let i = 0;
  for (const last = v.length - 8; i <= last; i += 8)
    sum += v[i] + v[i + 1] + (v[i + 2] + v[i + 3]) + (v[i + 4] + v[i + 5] + (v[i + 6] + v[i + 7]));
  for (; i < v.length; i++) sum += v[i];
  return sum;
}

export function firstNotFinite(values: Float64Array): number {
  return Number.isFinite(roughSum(values)) ? -1 : values.findIndex((value) => !Number.isFinite(value));
}

/** What is wrong with a sparse array of this shape, or undefined. The kernels rely on this check for their bounds. */
export function sparseProblem({ runs, weights }: SparseArray, shape: readonly number[]): string | undefined {
  if (!(runs instanceof Uint32Array) || !(weights instanceof Float64Array) || runs.length % 2 !== 0) {
    return 'runs must be a Uint32Array of (position, length) pairs, and weights a Float64Array';
  }
  const cells = cellCount(shape);
  if (cells > MOST_CELLS) return `the shape ${shape.join(' x ')} has more than ${MOST_CELLS} cells`;
  const rowLength = shape.at(-1) ?? 1;
  let end = 0;
  let count = 0;
  for (let run = 0; run < runs.length; run += 2) {
    const position = runs[run];
    const length = runs[run + 1];
    if (position < end || length === 0 || position >= cells || (position % rowLength) + length > rowLength) {
      return `run ${run / 2} (position ${position}, length ${length}) is out of order or leaves its row of ${shape.join(' x ')}`;
    }
    end = position + length;
    count += length;
  }
  if (count !== weights.length) return `the runs cover ${count} weights, but there are ${weights.length}`;
  const bad = firstNotFinite(weights);
  return bad < 0 ? undefined : `weight ${bad} is ${weights[bad]}`;
}
