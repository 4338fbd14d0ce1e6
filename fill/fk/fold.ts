import { MOST_LANES } from '../../src/evolution/dglap/basis.js';
import { multiplyMatrices, transposeMatrix } from '../../src/numerics/product.js';
import type { Evolver } from './evolver.js';
import type { Sheet } from './sheets.js';

/**
 * The weights of x f at the input scale, by first lane × MOST_LANES + last lane. Each is [first node][last node] with
 * the strides of the evolution grids, and has one row for one convolution.
 */
export type InputWeights = Map<number, Float64Array>;

function addProduct(sums: InputWeights, key: number, a: Float64Array, b: Float64Array, rows: number): void {
  const columns = (b.length * rows) / a.length;
  sums.set(key, multiplyMatrices(a, b, rows, columns, sums.get(key)));
}

/** Takes the sheets of one bin back to the input scale: first along the last convolution, then along the other. */
export function foldSheets(
  evolvers: readonly Evolver[],
  x: readonly number[][],
  sheets: readonly Sheet[],
): InputWeights {
  const last = evolvers.length - 1;
  const [first, second] = [evolvers[0], evolvers[last]];
  const rows = last === 0 ? 1 : x[0].length;
  const right = second.interpolation(x[last]);
  const left = last === 0 ? undefined : transposeMatrix(first.interpolation(x[0]), rows);
  const result: InputWeights = new Map();
  for (const { scales, matrices } of sheets) {
    const half: InputWeights = left === undefined ? result : new Map();
    const { blocks } = second.operatorAt(scales[last]);
    for (const [lanes, matrix] of matrices) {
      const lane = lanes % MOST_LANES;
      const onNodes = multiplyMatrices(matrix, right, rows, second.grid.stride);
      for (const block of blocks)
        if (block.out === lane)
          addProduct(half, lanes - lane + block.in, onNodes, second.transposed(block.matrix), rows);
    }
    if (left === undefined) continue;
    const { stride } = first.grid;
    const atX = new Map<Float64Array, Float64Array>();
    for (const block of first.operatorAt(scales[0]).blocks) {
      for (let lane = 0; lane < second.lanes; lane++) {
        const weights = half.get(block.out * MOST_LANES + lane);
        if (weights === undefined) continue;
        const operator = atX.get(block.matrix) ?? multiplyMatrices(block.matrix, left, stride, rows);
        atX.set(block.matrix, operator);
        addProduct(result, block.in * MOST_LANES + lane, operator, weights, stride);
      }
    }
  }
  return result;
}
