import { forEachWeight } from '../../grid/blocks.js';
import { gatherCells, stridesOf } from '../../grid/cells.js';
import { createGrid } from '../../grid/create-grid.js';
import type { Block, Grid, GridHeader } from '../../grid/grid.js';
import { powersOf } from '../../grid/orders.js';
import { shapeOf } from '../../grid/sparse.js';

/** The columns of whole numbers, which come first. */
export const INDICES = ['block', 'bin', 'order', 'channel', 'alphas', 'alpha', 'log_xir', 'log_xif', 'log_xia'];
const BATCH_ROWS = 65_536;

export function columnNames({ scales, convolutions }: GridHeader): string[] {
  return [
    ...INDICES,
    ...Array.from({ length: scales.axes }, (_, k) => `mu2_${k + 1}`),
    ...convolutions.map((_, k) => `x${k + 1}`),
    'weight',
  ];
}

/** A row for each weight, as columns, in batches of whole blocks. */
export function* longBatches(grid: Grid): Generator<Float64Array[], void> {
  const { blocks } = grid;
  for (let start = 0, end = 0; start < blocks.length; start = end) {
    let rows = 0;
    while (end < blocks.length && rows < BATCH_ROWS) rows += blocks[end++].weights.length;
    const columns = columnNames(grid).map(() => new Float64Array(rows));
    for (let index = start, first = 0; index < end; first += blocks[index++].weights.length) {
      const block = blocks[index];
      const indices = [index, block.bin, block.order, block.channel, ...powersOf(grid.orders[block.order])];
      for (const [k, value] of indices.entries()) columns[k].fill(value, first, first + block.weights.length);
      columns[columns.length - 1].set(block.weights, first);
      forEachWeight(block, (_, at, k) => {
        for (let axis = 0; axis < at.length; axis++) columns[INDICES.length + axis][first + k] = at[axis];
      });
    }
    yield columns;
  }
}

function blockOf(rows: readonly (readonly number[])[]): Block {
  const [, bin, order, channel] = rows[0];
  const places = rows[0].slice(INDICES.length, -1).map((_, k) => {
    const distinct = new Set(rows.map((row) => row[INDICES.length + k]));
    return new Map([...distinct].sort((a, b) => b - a).map((node, place) => [node, place]));
  });
  const nodes = places.map((axis) => Float64Array.from(axis.keys()));
  const strides = stridesOf(shapeOf(nodes));
  const positions = Uint32Array.from(rows, (row) =>
    places.reduce((position, axis, k) => position + strides[k] * (axis.get(row[INDICES.length + k]) as number), 0),
  );
  const values = Float64Array.from(rows, (row) => row[row.length - 1]);
  return { bin, order, channel, nodes, ...gatherCells([{ positions, values }], nodes[nodes.length - 1].length) };
}

/** The grid that the rows of a long form make with this header. */
export function gridOfRows(header: GridHeader, rows: Iterable<readonly number[]>): Grid {
  const blocks: Block[] = [];
  let pending: (readonly number[])[] = [];
  for (const row of rows) {
    if (pending.length > 0 && row[0] !== pending[0][0]) {
      blocks.push(blockOf(pending));
      pending = [];
    }
    pending.push(row);
  }
  return createGrid({ ...header, blocks: pending.length > 0 ? [...blocks, blockOf(pending)] : blocks });
}
