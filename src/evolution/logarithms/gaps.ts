import { type Grid, isFragmentation, type Order } from '../../grid/grid.js';
import { renormalisationSources } from '../../grid/logarithms.js';
import {
  countsAt,
  describeOrder,
  isCentral,
  LOGARITHM_OF,
  orderKey,
  type ScaleFactor,
  sameTerm,
} from '../../grid/orders.js';
import type { Warning } from '../../warnings.js';
import { MOST_STEPS } from './series.js';

/** What a variation of one factor meets in one order. With neither, whatever it lacks can be rebuilt. */
export interface Verdict {
  readonly refusal?: string;
  readonly warning?: Warning;
  /** Nothing of this factor is rebuilt. */
  readonly barred?: boolean;
}

const termKey = (order: Order): string => orderKey({ ...order, onlyAtXiF: undefined });

/** What a grid holds of each order, and so which scale logarithms it lacks. Tables for one ξF count at ξF = 1. */
export class LogarithmGaps {
  /** The orders with weights. */
  readonly filled: readonly Order[];
  /** The NLO orders whose logarithm of ξR the grid's own header leaves to the formula. */
  readonly derived: readonly Order[];
  private readonly bins = new Map<string, Set<number>>();

  constructor(
    private readonly grid: Grid,
    private readonly rebuild: boolean,
  ) {
    const byOrder = grid.orders.map(() => new Set<number>());
    for (const { order, bin } of grid.blocks) byOrder[order].add(bin);
    this.filled = grid.orders.filter((_, index) => byOrder[index].size > 0);
    this.derived = [...renormalisationSources(grid).keys()].map((index) => grid.orders[index]);
    for (const [index, order] of grid.orders.entries()) {
      if (countsAt(order, 1))
        this.bins.set(termKey(order), new Set([...(this.bins.get(termKey(order)) ?? []), ...byOrder[index]]));
    }
  }

  /** The bins in which an order has weights. */
  binsOf(order: Order): ReadonlySet<number> {
    return this.bins.get(termKey(order)) ?? new Set();
  }

  /** The central orders with weights from which the logarithms of an order follow. */
  sourcesOf({ alphas, alpha }: Order): Order[] {
    return this.filled.filter((lower) => this.isFixed(lower) && lower.alpha === alpha && lower.alphas < alphas);
  }

  verdict(factor: ScaleFactor, order: Order): Verdict {
    const logarithm = LOGARITHM_OF[factor];
    const holds = (orders: readonly Order[], power: number): boolean =>
      orders.some((other) => sameTerm(order, other) && other[logarithm] >= power);
    const obstacle = this.obstacle(factor, order);
    if (obstacle === undefined) return {};
    const name = describeOrder({ ...order, onlyAtXiF: undefined });
    if (factor === 'xiR' && this.derived.includes(order)) return { barred: true };
    if (!holds(this.grid.orders, 1))
      return {
        barred: true,
        refusal: `the grid has the order ${name} without its logarithm of ${factor}, and ${obstacle}`,
      };
    const brings = (steps: number): boolean =>
      this.sourcesOf(order).some((lower) => lower.alphas === order.alphas - steps && this.depends(factor, lower));
    const power = [1, 2].find((steps) => brings(1) && brings(steps) && !holds(this.filled, steps));
    if (power === undefined) return { barred: true };
    const message = `The order ${name} has no weights for its ${power === 2 ? 'squared ' : ''}logarithm of ${factor}. Unless that term vanishes, the variation of ${factor} is incomplete.`;
    return { barred: true, warning: { code: 'INCOMPLETE_LOGARITHMS', message } };
  }

  private isFixed(order: Order): boolean {
    return isCentral(order) && order.contribution === undefined && countsAt(order, 1);
  }

  /** Whether the weights of an order change with this scale. */
  private depends(factor: ScaleFactor, { alphas }: Order): boolean {
    const { convolutions } = this.grid;
    if (factor === 'xiR') return alphas > 0;
    return convolutions.some((convolution) => isFragmentation(convolution) === (factor === 'xiA'));
  }

  /**
   * The lower orders that belong to the calculation, but whose weights are elsewhere. Only in a structure function
   * that gridfold has worked out does an order without weights vanish.
   */
  private absentBelow(order: Order): Order[] {
    const { orders, provenance, filling, convolutions } = this.grid;
    const below = { ...order, alphas: order.alphas - 1, onlyAtXiF: undefined, contribution: undefined };
    const sources = this.sourcesOf(order);
    const isComputed = provenance.origin === undefined && filling === undefined && convolutions.length === 1;
    const listed = orders.filter(
      (lower) =>
        !isComputed &&
        this.isFixed(lower) &&
        this.binsOf(lower).size === 0 &&
        ((lower.alpha === order.alpha && lower.alphas < order.alphas) ||
          (lower.alpha === order.alpha - 1 && lower.alphas === order.alphas)),
    );
    const isGap =
      (sources.length > 0 || order.onlyAtXiF !== undefined) && !sources.some(({ alphas }) => alphas === below.alphas);
    return isGap && below.alphas >= 0 ? [...listed, below] : listed;
  }

  /** Why the logarithms that an order needs cannot be rebuilt, with the remedy. */
  private obstacle(factor: ScaleFactor, order: Order): string | undefined {
    const { scales, convolutions } = this.grid;
    const remedy = `Leave ${factor} at 1`;
    const isElectroweak = (lower: Order): boolean => lower.alpha === order.alpha - 1 && lower.alphas === order.alphas;
    if (
      factor === 'xiF' &&
      this.depends(factor, order) &&
      this.filled.some((lower) => this.isFixed(lower) && isElectroweak(lower))
    )
      return `an electroweak logarithm cannot be rebuilt. ${remedy}, select the QCD orders alone, or take a grid that stores it`;
    const absent = this.absentBelow(order).find(
      (lower) => this.depends(factor, lower) && (factor === 'xiF' || !isElectroweak(lower)),
    );
    if (absent !== undefined)
      return `without the weights of the order ${describeOrder(absent)}, from which it would follow. Merge the grid with that order first. If that order vanishes, delete it`;
    const sources = this.sourcesOf(order);
    if (!sources.some((lower) => this.depends(factor, lower))) return undefined;
    const lower = `${remedy}, select lower orders, or take a grid that stores the logarithms`;
    if (!this.rebuild) return `rebuilding is switched off. ${lower}`;
    if (scales.absoluteLogarithms) return `those of a flexible-scale grid cannot be rebuilt. ${lower}`;
    if (order.contribution !== undefined)
      return `those of an optional term cannot be rebuilt. ${remedy}, or leave that term out`;
    if (sources.some(({ alphas }) => order.alphas - alphas > MOST_STEPS))
      return `they are rebuilt only through NNLO. ${lower}`;
    if (factor === 'xiA' && convolutions.some(({ type }) => type === 'polarised-fragmentation'))
      return `gridfold has no splitting functions for polarised fragmentation. ${lower}`;
    return undefined;
  }
}
