import { type SparseArray, unravel } from './sparse.js';

/** A sparse array as a plain list: the row-major position of each value. Positions may come in any order, and twice. */
export interface Cells {
  readonly positions: Uint32Array;
  readonly values: Float64Array;
}

export function stridesOf(shape: readonly number[]): number[] {
  const strides = shape.map(() => 1);
  for (let axis = shape.length - 2; axis >= 0; axis--) strides[axis] = strides[axis + 1] * shape[axis + 1];
  return strides;
}

/** Moves each weight to the sum, over the axes, of the offset of its node. The values are the array's own. */
export function placeCells({ runs, weights }: SparseArray, offsets: readonly ArrayLike<number>[]): Cells {
  const shape = offsets.map((axis) => axis.length);
  const last = shape.length - 1;
  const index = new Int32Array(shape.length);
  const positions = new Uint32Array(weights.length);
  for (let run = 0, at = 0; run < runs.length; run += 2) {
    unravel(runs[run], shape, index);
    let origin = 0;
    for (let axis = 0; axis < last; axis++) origin += offsets[axis][index[axis]];
    for (let k = 0; k < runs[run + 1]; k++) positions[at++] = origin + offsets[last][index[last] + k];
  }
  return { positions, values: weights };
}

function ascending(cells: Cells): Cells {
  const { positions, values } = cells;
  let k = 1;
  while (k < positions.length && positions[k - 1] <= positions[k]) k++;
  if (k >= positions.length) return cells;
  // Position and index share a 64-bit key, which the engine sorts natively, and stably by construction.
  const words = new Uint32Array(2 * positions.length);
  for (let i = 0; i < positions.length; i++) {
    words[2 * i] = i;
    words[2 * i + 1] = positions[i];
  }
  new BigUint64Array(words.buffer).sort();
  return { positions: positions.map((_, i) => words[2 * i + 1]), values: values.map((_, i) => values[words[2 * i]]) };
}

function interleave(a: Cells, b: Cells): Cells {
  const positions = new Uint32Array(a.positions.length + b.positions.length);
  const values = new Float64Array(positions.length);
  for (let i = 0, j = 0, at = 0; at < positions.length; at++) {
    const fromA = j === b.positions.length || (i < a.positions.length && a.positions[i] <= b.positions[j]);
    positions[at] = fromA ? a.positions[i] : b.positions[j];
    values[at] = fromA ? a.values[i++] : b.values[j++];
  }
  return { positions, values };
}

function inOneList(parts: readonly Cells[]): Cells {
  if (parts.length === 1) return ascending(parts[0]);
  const half = parts.length >> 1;
  return interleave(inOneList(parts.slice(0, half)), inOneList(parts.slice(half)));
}

/** The sum of one or more lists, without its zeros, in an array whose last axis has `rowLength` nodes. */
export function gatherCells(parts: readonly Cells[], rowLength: number): SparseArray {
  const { positions, values } = inOneList(parts);
  const runs = new Uint32Array(2 * positions.length);
  const weights = new Float64Array(positions.length);
  let words = 0;
  let count = 0;
  for (let i = 0, end = -1; i < positions.length; ) {
    const position = positions[i];
    let sum = 0;
    while (i < positions.length && positions[i] === position) sum += values[i++];
    if (sum === 0) continue;
    if (position !== end || position % rowLength === 0) {
      runs[words] = position;
      words += 2;
    }
    runs[words - 1]++;
    weights[count++] = sum;
    end = position + 1;
  }
  return { runs: runs.slice(0, words), weights: weights.slice(0, count) };
}
