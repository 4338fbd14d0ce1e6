import { SettingError } from '../../src/errors.js';
import type { XGrid } from '../../src/evolution/dglap/x-grid.js';
import { sameNode } from '../../src/grid/maps.js';
import { lastAtOrBelow } from '../../src/numerics/search.js';
import { quote } from '../../src/wording.js';

/** The x at which a table takes its input. */
export interface InputNodes {
  readonly x: Float64Array;
  /** [node of the evolution][x], with the evolution's stride of rows: from weights of x f there, to weights of f here. */
  readonly matrix: Float64Array;
}

/** That of NNPDF's tables. */
const DEGREE = 4;

export function evolutionNodes({ x, size, stride }: XGrid): InputNodes {
  const matrix = new Float64Array(stride * size);
  for (let i = 0; i < size; i++) matrix[i * size + i] = x[i];
  return { x, matrix };
}

/** A caller's nodes, ascending and up to 1. They must reach down to `xMin`. */
export function checkedNodes(given: ArrayLike<number>, xMin: number): Float64Array {
  const x = Float64Array.from(
    new Set([...Array.from(given ?? [], (node) => (sameNode(1, node) ? 1 : node)), 1]),
  ).sort();
  if (x.length <= DEGREE + 1 || !x.every((node) => node > 0 && node <= 1))
    throw new SettingError(['x'], `must list more than ${DEGREE} nodes between 0 and 1, not ${quote(given)}`);
  if (x[0] > xMin && !sameNode(x[0], xMin))
    throw new SettingError(['x'], `starts at ${x[0]}, but the grid has weights down to x = ${xMin}`);
  return x;
}

/** Between the nodes, x f is the polynomial in ln x through the nearest five. */
export function interpolatedNodes(grid: XGrid, x: Float64Array): InputNodes {
  const logs = x.map(Math.log);
  const matrix = new Float64Array(grid.stride * x.length);
  for (const [row, value] of grid.x.entries()) {
    const u = Math.log(value);
    const first = Math.max(0, Math.min(lastAtOrBelow(logs, u) - (DEGREE / 2 - 1), x.length - 1 - DEGREE));
    for (let i = first; i <= first + DEGREE; i++) {
      let weight = x[i] < 1 ? x[i] : 0;
      for (let j = first; j <= first + DEGREE; j++) if (j !== i) weight *= (u - logs[j]) / (logs[i] - logs[j]);
      matrix[row * x.length + i] = weight;
    }
  }
  return { x, matrix };
}
