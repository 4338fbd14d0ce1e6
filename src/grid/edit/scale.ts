import { invalidArgument } from '../../errors.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import { scaledBlock } from '../blocks.js';
import { checkedGrid, revised } from '../create-grid.js';
import type { Grid } from '../grid.js';
import { checkFactors, edited, named, rebinned } from './edited.js';
import { type OrderMask, orderIndices, withOwnLogarithms } from './orders.js';

export interface KFactorOptions {
  /** Kept with the factors in the grid. Default `K`. */
  readonly name?: string;
  /** The orders to multiply. Default: all. */
  readonly orders?: OrderMask;
  /** Leaves the weights alone: the factors then apply where a convolution includes their name. */
  readonly optional?: boolean;
}

function timesByBin(grid: Grid, factors: readonly number[]): Partial<Grid> {
  return {
    blocks: grid.blocks.map((block) => scaledBlock(block, factors[block.bin])),
    directSum: rebinned(
      grid.directSum,
      factors.map((factor, bin) => [[bin, factor]]),
    ),
  };
}

function timesByOrder(
  given: Grid,
  step: string,
  factorOf: (order: number, bin: number) => number,
  more: Partial<Grid> = {},
): Grid {
  const { grid, parents } = withOwnLogarithms(given);
  const blocks = grid.blocks.map((block) => scaledBlock(block, factorOf(parents[block.order], block.bin)));
  return edited(grid, step, { ...more, blocks, directSum: undefined });
}

export function scaleGrid(given: Grid, factor: number): Grid {
  const grid = checkedGrid(given);
  if (!Number.isFinite(factor)) throw invalidArgument(`The factor must be a finite number, not ${quote(factor)}.`);
  return edited(
    grid,
    `scaled by ${factor}`,
    timesByBin(
      grid,
      grid.bins.map(() => factor),
    ),
  );
}

export function scaleByBin(given: Grid, factors: ArrayLike<number>): Grid {
  const grid = checkedGrid(given);
  const list = checkFactors(factors, grid.bins.length, 'bin');
  return edited(grid, `scaled the bins by ${list.join(', ')}`, timesByBin(grid, list));
}

/** A factor for each order of the grid, those with logarithms included. */
export function scaleByOrder(given: Grid, factors: ArrayLike<number>): Grid {
  const grid = checkedGrid(given);
  const list = checkFactors(factors, grid.orders.length, 'order');
  return timesByOrder(grid, `scaled the orders by ${list.join(', ')}`, (order) => list[order]);
}

/** Multiplies each bin by its K factor, and keeps the factors as a column. A name serves once, so none is applied twice. */
export function applyKFactors(given: Grid, factors: ArrayLike<number>, options: KFactorOptions = {}): Grid {
  refuseUnknownKeys(options, new Set(['name', 'orders', 'optional']), 'applyKFactors');
  const grid = checkedGrid(given);
  const { name = 'K', orders, optional = false } = options;
  const values = checkFactors(factors, grid.bins.length, 'bin');
  if (grid.columns.some((column) => column.name === name))
    throw invalidArgument(
      `The grid has factors called ${quote(name)} already. If these are others, give them another name.`,
    );
  if (optional && orders !== undefined)
    throw invalidArgument('Optional K factors multiply whole bins. Leave the orders out.');
  const columns = [...grid.columns, { name, role: optional ? 'factor' : 'data', values } as const];
  if (optional) return revised(grid, `stored the optional factors ${name}`, { columns });
  if (orders === undefined)
    return edited(grid, `applied the K factors ${name}`, { ...timesByBin(grid, values), columns });
  const chosen = orderIndices(grid, orders);
  const step = `applied the K factors ${name} to ${named('order', chosen)}`;
  return timesByOrder(grid, step, (order, bin) => (chosen.includes(order) ? values[bin] : 1), { columns });
}
