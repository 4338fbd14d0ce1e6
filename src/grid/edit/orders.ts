import { invalidArgument } from '../../errors.js';
import { quote } from '../../wording.js';
import { coalesced, scaledBlock } from '../blocks.js';
import { checkedGrid } from '../create-grid.js';
import type { Grid, Order } from '../grid.js';
import { renormalisationSources, withExplicitLogarithms } from '../logarithms.js';
import { indicesOf, type Mask, unknownName } from '../masks.js';
import { bringsUnlistedLogarithm, describeOrder, type OrderInput, orderKey, ordersUpTo, toOrder } from '../orders.js';
import { Registry } from '../registry.js';
import { edited, named, rebinned, remaining, withoutTerms } from './edited.js';

/** A mask, or an accuracy such as `NLO QCD`. */
export type OrderMask = Mask | string;

export function orderIndices({ orders }: Grid, mask: OrderMask): number[] {
  if (typeof mask !== 'string') return indicesOf(mask ?? [], orders.length, 'order');
  const fixed = orders.filter(({ contribution }) => contribution === undefined);
  return ordersUpTo(fixed, mask).map((k) => orders.indexOf(fixed[k]));
}

/**
 * A logarithm that follows from the leading order would change with that order, so it is stored before orders are
 * treated apart. `parents` names, for each order of the result, the given one to which it belongs.
 */
export function withOwnLogarithms(given: Grid): { grid: Grid; parents: number[] } {
  const grid = renormalisationSources(given).size > 0 ? withExplicitLogarithms(given) : given;
  const keys = given.orders.map(orderKey);
  return {
    grid,
    parents: grid.orders.map((order, index) =>
      index < keys.length ? index : keys.indexOf(orderKey({ ...order, logXiR: 0 })),
    ),
  };
}

/** The parts of a grid that depend on its orders, when each gives way to a new one or to none. Equal ones become one. */
export function reordered(grid: Grid, targets: readonly (Order | undefined)[]): Partial<Grid> {
  const orders = new Registry<Order>();
  const places = targets.map((order) => order && orders.indexOf(orderKey(order), () => order));
  const moved = grid.blocks.flatMap((block) =>
    places[block.order] === undefined ? [] : [{ ...block, order: places[block.order] as number }],
  );
  const joined = orders.items.length < places.filter((place) => place !== undefined).length;
  const { events, directSum } = grid;
  const rowOf = (place: number): number => places.indexOf(place);
  const isEven = places.every(
    (place, old) => place === undefined || String(events?.[old]) === String(events?.[rowOf(place)]),
  );
  const terms = directSum?.terms.flatMap((term) =>
    places[term.order] === undefined ? [] : [{ ...term, order: places[term.order] as number }],
  );
  return {
    orders: orders.items,
    blocks: joined ? coalesced(moved) : moved,
    events: events && isEven ? orders.items.map((_, place) => events[rowOf(place)]) : undefined,
    directSum: joined ? withoutTerms(directSum) : directSum && { ...directSum, terms: terms ?? [] },
  };
}

function withOrders(given: Grid, step: string, kept: readonly number[]): Grid {
  const stranded = [...renormalisationSources(given)].some(
    ([order, leading]) => kept.includes(order) && !leading.every((k) => kept.includes(k)),
  );
  const { grid, parents } = stranded ? withOwnLogarithms(given) : { grid: given, parents: [...given.orders.keys()] };
  const stays = (index: number): boolean => kept.includes(parents[index]);
  const filled = new Set(grid.blocks.map(({ order }) => order));
  const left = grid.orders.filter((_, index) => stays(index));
  // The order stays in the list, without weights, or the one above it would pass for a leading order.
  const isTelling = (index: number): boolean =>
    filled.has(index) &&
    grid.orders.some(
      (order, k) => stays(k) && filled.has(k) && bringsUnlistedLogarithm(grid.orders[index], order, left),
    );
  const changes = reordered(
    { ...grid, blocks: grid.blocks.filter(({ order }) => stays(order)) },
    grid.orders.map((order, index) => (stays(index) || isTelling(index) ? order : undefined)),
  );
  return edited(
    grid,
    step,
    changes.blocks?.length === grid.blocks.length ? changes : { ...changes, directSum: undefined },
  );
}

export function keepOrders(given: Grid, orders: OrderMask): Grid {
  const grid = checkedGrid(given);
  const kept = orderIndices(grid, orders).sort((a, b) => a - b);
  return withOrders(grid, `kept ${named('order', kept)}`, kept);
}

export function deleteOrders(given: Grid, orders: OrderMask): Grid {
  const grid = checkedGrid(given);
  const deleted = orderIndices(grid, orders);
  const step = `deleted ${named('order', deleted)} (${deleted.map((index) => describeOrder(grid.orders[index])).join('; ')})`;
  return withOrders(grid, step, remaining(deleted, grid.orders.length, 'order'));
}

/** Gives the weights of an order other powers. If the grid has that order already, the two become one. */
export function rewriteOrder(given: Grid, index: number, input: OrderInput): Grid {
  const original = checkedGrid(given);
  indicesOf([index], original.orders.length, 'order');
  const order = toOrder(input);
  const { grid, parents } = withOwnLogarithms(original);
  const targets = grid.orders.map((old, k) =>
    k === index ? order : parents[k] === index ? { ...order, logXiR: order.logXiR + 1 } : old,
  );
  const step = `rewrote order ${index} from ${describeOrder(grid.orders[index])} to ${describeOrder(order)}`;
  return edited(grid, step, { ...reordered(grid, targets), directSum: undefined });
}

/** Makes optional contributions and correction factors a fixed part of the grid, as `include` does for one convolution. */
export function includeTerms(given: Grid, names: readonly string[]): Grid {
  const original = checkedGrid(given);
  if (!Array.isArray(names) || names.length === 0)
    throw invalidArgument(`A list of names is needed, not ${quote(names)}.`);
  const factors = original.columns.filter(({ role }) => role === 'factor');
  const optional = [...factors.map(({ name }) => name), ...original.orders.map(({ contribution }) => contribution)];
  for (const name of names) if (!optional.includes(name)) throw unknownName('optional term', name, optional);
  const applied = factors.filter(({ name }) => names.includes(name));
  const byBin = original.bins.map((_, bin) => applied.reduce((product, { values }) => product * values[bin], 1));
  const isNamed = ({ contribution }: Order): boolean => contribution !== undefined && names.includes(contribution);
  const adds = original.orders.some(isNamed);
  const grid = adds ? withOwnLogarithms(original).grid : original;
  const changes = reordered(
    grid,
    grid.orders.map((order) => (isNamed(order) ? { ...order, contribution: undefined } : order)),
  );
  return edited(grid, `included ${names.join(', ')}`, {
    ...changes,
    blocks: changes.blocks?.map((block) => scaledBlock(block, byBin[block.bin])),
    columns: grid.columns.map((column) =>
      column.role === 'factor' && names.includes(column.name) ? { ...column, role: 'data' } : column,
    ),
    directSum: adds
      ? undefined
      : rebinned(
          grid.directSum,
          byBin.map((factor, bin) => [[bin, factor]]),
        ),
  });
}
