import { wholeStrips } from '../kernels/kernels.js';
import { Workspace } from '../kernels/workspace.js';
import { ChebyshevGrid } from './chebyshev.js';
import type { TensorAxis } from './chebyshev-tensor.js';

/**
 * The interpolant of a `ChebyshevTensor`, as one dense product for each axis. That is several times faster where few
 * coefficients can be dropped. The point must lie in the ranges, and the next call overwrites the result.
 */
export function denseInterpolant(
  axes: readonly TensorAxis[],
  values: Float64Array,
): (point: ArrayLike<number>) => Float64Array {
  const workspace = new Workspace(2 * values.length);
  let [source, columns] = [workspace.storeReals(values), values.length];
  const steps = axes.map(({ low, high, count }) => {
    columns /= count;
    const [from, at] = [source, workspace.allocate(count)];
    source = workspace.allocate(wholeStrips(columns));
    return { grid: new ChebyshevGrid(low, high, count), count, columns, from, at, to: source };
  });
  const { reals, kernels } = workspace;
  const weights = steps.map(({ at, count }) => reals.subarray(at, at + count));
  const result = reals.subarray(source, source + columns);
  return (point) => {
    for (let d = 0; d < steps.length; d++) {
      const { grid, count, columns: width, from, at, to } = steps[d];
      grid.weights(point[d], weights[d]);
      kernels.multiply(to, wholeStrips(width), at, count, from, width, 1, count, width, -1, 1, 0);
    }
    return result;
  };
}
