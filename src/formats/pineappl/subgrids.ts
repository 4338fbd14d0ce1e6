import { DEFAULT_SCALE_AXIS, DEFAULT_X_AXIS } from '../../grid/axis-settings.js';
import type { Block } from '../../grid/grid.js';
import { AxisMap, equalSteps, reweightingAt } from '../../grid/maps.js';
import { cellCount, MOST_CELLS, multiplyAlongAxes, type SparseArray, shapeOf, unravel } from '../../grid/sparse.js';
import type { Bincode } from './bincode.js';

/** What the readers of both file versions make of a subgrid. */
export type Subgrid = Pick<Block, 'nodes' | 'runs' | 'weights'>;

const MOST_NODES = 100_000;
const MAPS = { x: new AxisMap(DEFAULT_X_AXIS), scale: new AxisMap(DEFAULT_SCALE_AXIS) };

/** `count` nodes in equal steps of PineAPPL's y(x) or τ(μ²), from `low` to `high`. */
export function mappedNodes(
  input: Bincode,
  variable: 'x' | 'scale',
  low: number,
  high: number,
  count: number,
): Float64Array {
  if (count > MOST_NODES) input.fail(`an axis has ${count} nodes`);
  return equalSteps(low, high, count).map((mapped) => MAPS[variable].inverse(mapped));
}

export function checkShape(input: Bincode, stored: readonly number[], nodes: readonly Float64Array[]): void {
  const shape = shapeOf(nodes);
  if (String(stored) !== String(shape) || cellCount(shape) > MOST_CELLS) {
    input.fail(`weights of shape ${stored.join(' x ')} lie on ${shape.join(' x ')} nodes`);
  }
}

/** Multiplies each weight, in place, by the reweighting function of its node on each of the given axes. */
export function undoReweighting(
  array: SparseArray,
  nodes: readonly Float64Array[],
  reweighted: readonly boolean[],
): void {
  if (reweighted.includes(true))
    multiplyAlongAxes(
      array,
      nodes.map((axis, k) => reweightingAt(axis, reweighted[k])),
    );
}

/** The subgrids that hold weights, with their place in the array of (order, bin, channel), and its shape. */
export function readSubgrids<T extends Subgrid>(
  input: Bincode,
  readOne: () => T | undefined,
): { shape: readonly number[]; blocks: (T & Block)[] } {
  const shape = input.arrayShape(4);
  const index = new Int32Array(3);
  const blocks: (T & Block)[] = [];
  for (let position = 0, count = cellCount(shape); position < count; position++) {
    unravel(position, shape, index);
    const [order, bin, channel] = index;
    input.place = `the subgrid of order ${order}, bin ${bin} and channel ${channel}`;
    const subgrid = readOne();
    if (subgrid !== undefined && subgrid.weights.length > 0) blocks.push({ ...subgrid, bin, order, channel });
  }
  return { shape, blocks };
}
