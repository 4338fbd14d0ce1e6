import { wholeStrips } from '../kernels/kernels.js';
import { Workspace } from '../kernels/workspace.js';

/** Scratch memory for the kernel. It holds nothing between calls. */
let scratch: { workspace: Workspace; size: number } | undefined;

function scratchOf(size: number): Workspace {
  if (scratch === undefined || scratch.size < size) {
    scratch = { workspace: new Workspace(2 * size), size: 2 * size };
    scratch.workspace.allocate(scratch.size);
  }
  return scratch.workspace;
}

/**
 * The product of row-major matrices on the SIMD kernel, where `a` has `rows` rows and `b` has `columns` columns.
 * With `addTo` it is added to that matrix, which is returned.
 */
export function multiplyMatrices(
  a: Float64Array,
  b: Float64Array,
  rows: number,
  columns: number,
  addTo?: Float64Array,
): Float64Array {
  if (a.length === 0 || b.length === 0) return addTo ?? new Float64Array(rows * columns);
  const depth = a.length / rows;
  const stride = wholeStrips(columns);
  const [left, right] = [rows * stride, rows * stride + wholeStrips(a.length)];
  const { reals, kernels } = scratchOf(right + b.length + stride);
  reals.set(a, left);
  reals.set(b, right);
  const out = addTo ?? new Float64Array(rows * columns);
  const inPlace = stride === columns;
  if (inPlace && addTo !== undefined) reals.set(addTo);
  kernels.multiply(0, stride, left, depth, right, columns, rows, depth, columns, -1, 1, inPlace && addTo ? 1 : 0);
  if (inPlace) out.set(reals.subarray(0, out.length));
  else for (let r = 0; r < rows; r++) for (let c = 0; c < columns; c++) out[r * columns + c] += reals[r * stride + c];
  return out;
}

export function transposeMatrix(matrix: Float64Array, rows: number): Float64Array {
  const columns = matrix.length / rows;
  const out = new Float64Array(matrix.length);
  for (let r = 0; r < rows; r++) for (let c = 0; c < columns; c++) out[c * rows + r] = matrix[r * columns + c];
  return out;
}
