import { revised } from './create-grid.js';
import type { Block, Grid, Order, Scales } from './grid.js';
import { isCentral, orderKey, sameTerm } from './orders.js';
import { type ScaleRule, scaleOf } from './scale-forms.js';
import { cellCount, shapeOf, unravel } from './sparse.js';

const SCALES = ['renormalisation', 'factorisation', 'fragmentation'] as const;
const LOGARITHMS = ['logXiR', 'logXiF', 'logXiA'] as const;

/** The scales of a grid, in which a caller's rules may stand for the stored forms. */
export type ScaleRules = Pick<Scales, 'axes' | 'absoluteLogarithms'> & {
  readonly [Name in (typeof SCALES)[number]]: ScaleRule | null;
};

/** A block, stored or derived. A derived one names the stored order of which it is a part. */
export interface Share extends Block {
  readonly partOf?: number;
}

/** Blocks whose logarithms are all explicit and of ξ². The orders begin with those of the grid. */
export interface Expansion {
  readonly orders: readonly Order[];
  readonly blocks: readonly Share[];
}

/** The block with each weight times a function of its scale nodes. */
export function timesScaleFunction(block: Block, axes: number, factorAt: (nodes: readonly number[]) => number): Block {
  const { nodes, runs } = block;
  const shape = shapeOf(nodes);
  const cells = cellCount(shape.splice(axes));
  const index = new Int32Array(axes);
  const weights = block.weights.slice();
  for (let run = 0, at = 0; run < runs.length; ) {
    const node = Math.floor(runs[run] / cells);
    unravel(node, shape, index);
    const factor = factorAt(shape.map((_, axis) => nodes[axis][index[axis]]));
    for (const end = (node + 1) * cells; run < runs.length && runs[run] < end; run += 2)
      for (const last = at + runs[run + 1]; at < last; at++) weights[at] *= factor;
  }
  return { ...block, weights };
}

/**
 * For each NLO order whose logarithm of ξR is not stored and follows from the leading order, the leading orders.
 * This needs the number of flavours, which a grid states only if its generator relies on the formula.
 */
export function renormalisationSources({ orders, blocks, flavours, scales, fkTable }: Grid): Map<number, number[]> {
  const sources = new Map<number, number[]>();
  if (flavours === undefined || scales.absoluteLogarithms || fkTable) return sources;
  const filled = [...new Set(blocks.map((block) => block.order))];
  for (const [index, order] of orders.entries()) {
    if (!isCentral(order) || order.contribution !== undefined || order.alphas < 2) continue;
    if (
      orders.some(
        (other, k) =>
          sameTerm(order, other) && (other.logXiR > 0 || (k < index && orderKey(other) === orderKey(order))),
      )
    )
      continue;
    const lower = filled.filter(
      (k) => orders[k].contribution === undefined && orders[k].alpha === order.alpha && orders[k].alphas < order.alphas,
    );
    const isLeading = (k: number): boolean =>
      orders[k].alphas === order.alphas - 1 && isCentral(orders[k]) && orders[k].onlyAtXiF === undefined;
    if (lower.length > 0 && lower.every(isLeading)) sources.set(index, lower);
  }
  return sources;
}

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}

/** Writes each power of ln ξ²μ² = ln ξ² + ln μ² out, as (order, block) pairs. */
function* expandAbsolute(block: Block, order: Order, scales: ScaleRules): Generator<[Order, Block], void> {
  const powers = LOGARITHMS.map((name) => order[name]);
  const shape = powers.map((power) => power + 1);
  const kept = new Int32Array(powers.length);
  for (let position = 0; position < cellCount(shape); position++) {
    unravel(position, shape, kept);
    const factorAt = (nodes: readonly number[]): number =>
      SCALES.reduce((product, name, k) => {
        const rule = scales[name];
        return (
          product * binomial(powers[k], kept[k]) * Math.log(rule ? scaleOf(rule, nodes) : 1) ** (powers[k] - kept[k])
        );
      }, 1);
    const [logXiR, logXiF, logXiA] = kept;
    yield [
      { ...order, logXiR, logXiF, logXiA },
      position === cellCount(shape) - 1 ? block : timesScaleFunction(block, scales.axes, factorAt),
    ];
  }
}

/** What a leading-order block adds to an NLO order: n β0/4π ln(ξR/ξ0)², where ξ0 is the factor built into that order. Carli, Salam and Siegert (2005), eq. 20. */
function* renormalisationTerms(block: Block, order: Order, flavours: number): Generator<[Order, Block], void> {
  const coefficient = ((order.alphas - 1) * (33 - 2 * flavours)) / (12 * Math.PI);
  const times = (factor: number): Block => ({ ...block, weights: block.weights.map((weight) => factor * weight) });
  yield [{ ...order, logXiR: 1 }, times(coefficient)];
  if ((order.onlyAtXiF ?? 1) !== 1) yield [order, times(-2 * Math.log(order.onlyAtXiF ?? 1) * coefficient)];
}

/** All that the `wanted` orders contribute, from these blocks of the grid and with these scales. */
export function expandLogarithms(
  grid: Grid,
  given: readonly Block[],
  wanted: readonly number[],
  scales: ScaleRules,
): Expansion {
  const orders = [...grid.orders];
  const indices = new Map(orders.map((order, index) => [orderKey(order), index]));
  const blocks: Share[] = [];
  const add = (terms: Iterable<[Order, Block]>, partOf: number): void => {
    for (const [order, block] of terms) {
      const key = orderKey(order);
      if (!indices.has(key)) indices.set(key, orders.push(order) - 1);
      blocks.push({ ...block, order: indices.get(key) as number, partOf });
    }
  };
  const isWanted = new Set(wanted);
  const derived = [...renormalisationSources(grid)].filter(([index]) => isWanted.has(index));
  for (const block of given) {
    for (const [index, leading] of derived)
      if (leading.includes(block.order))
        add(renormalisationTerms(block, orders[index], grid.flavours as number), index);
    if (!isWanted.has(block.order)) continue;
    if (scales.absoluteLogarithms) add(expandAbsolute(block, orders[block.order], scales), block.order);
    else blocks.push(block);
  }
  return { orders, blocks };
}

/**
 * The same results from a grid that stores every logarithm as an order, and as one of ξ². A flexible-scale grid
 * is bound to its present forms by this.
 */
export function withExplicitLogarithms(grid: Grid): Grid {
  if (!grid.scales.absoluteLogarithms && renormalisationSources(grid).size === 0) return grid;
  const { orders, blocks } = expandLogarithms(grid, grid.blocks, [...grid.orders.keys()], grid.scales);
  const { events, directSum } = grid;
  return revised(grid, 'stored the scale logarithms as orders', {
    orders,
    blocks,
    scales: { ...grid.scales, absoluteLogarithms: undefined },
    events:
      events &&
      orders.map((order, index) => events[index] ?? events[grid.orders.findIndex((other) => sameTerm(order, other))]),
    directSum: grid.scales.absoluteLogarithms ? undefined : directSum,
    filling: undefined,
  });
}
