import { UnsupportedError } from '../src/errors.js';
import { type Grid, isFragmentation, type Order } from '../src/grid/grid.js';
import { sameNode } from '../src/grid/maps.js';
import { describeOrder, isCentral } from '../src/grid/orders.js';
import type { Warning } from '../src/warnings.js';
import type { ScalePoint } from './scale-points.js';

const LOGARITHMS = { xiR: 'logXiR', xiF: 'logXiF', xiA: 'logXiA' } as const;
type Factor = keyof typeof LOGARITHMS;
const FACTORS = Object.keys(LOGARITHMS) as Factor[];

/** What a variation of one factor meets. */
interface Verdict {
  refusal?: string;
  warning?: Warning;
}

/** Knows which scale variations the selected orders of a grid can give rightly. */
export class VariationRules {
  private readonly verdicts: Record<Factor, Verdict> = { xiR: {}, xiF: {}, xiA: {} };
  /** The ξF for which tables are stored, where the grid has such in place of logarithms. */
  private readonly storedXiF: number[];
  private readonly filled: readonly Order[];

  constructor(
    private readonly grid: Grid,
    selected: readonly number[],
  ) {
    const withWeights = new Set(grid.blocks.map((block) => block.order));
    this.filled = grid.orders.filter((_, index) => withWeights.has(index));
    const chosen = selected.map((index) => grid.orders[index]);
    this.storedXiF = [...new Set(chosen.flatMap((order) => order.onlyAtXiF ?? []))];
    for (const factor of FACTORS) {
      if (grid.fkTable)
        this.verdicts[factor].refusal =
          'the grid is an FK table, whose scales are fixed in its weights. Vary the grid that it was made from';
      else for (const order of chosen) if (isCentral(order) && this.filled.includes(order)) this.examine(factor, order);
    }
  }

  /** Throws for a point that would give a wrong number, and adds to `warnings` for one that may. */
  check(point: ScalePoint, warnings: Set<Warning>): void {
    for (const factor of FACTORS) {
      if (point[factor] === 1) continue;
      const { refusal, warning } = this.verdicts[factor];
      if (refusal !== undefined)
        throw new UnsupportedError('SCALE_VARIATION', `${factor} = ${point[factor]} is refused: ${refusal}.`);
      if (warning !== undefined) warnings.add(warning);
    }
    if (this.storedXiF.length > 0 && !this.storedXiF.some((xiF) => sameNode(xiF, point.xiF))) {
      const message = `xiF = ${point.xiF} is refused: the grid has tables only for xiF = ${this.storedXiF.join(', ')}. Choose one of these.`;
      throw new UnsupportedError('SCALE_VARIATION', message);
    }
  }

  /** Whether the central order `steps` powers of αs below `order` is there and brings a logarithm of this scale. */
  private bringsLogarithm(factor: Factor, order: Order, steps: number): boolean {
    const power = order.alphas - steps;
    const { convolutions } = this.grid;
    const depends = {
      xiR: power > 0,
      xiF: !convolutions.every(isFragmentation) && order.onlyAtXiF === undefined,
      xiA: convolutions.some(isFragmentation),
    };
    return (
      depends[factor] &&
      this.filled.some((lower) => isCentral(lower) && lower.alpha === order.alpha && lower.alphas === power)
    );
  }

  private examine(factor: Factor, order: Order): void {
    if (!this.bringsLogarithm(factor, order, 1)) return;
    const verdict = this.verdicts[factor];
    const has = (orders: readonly Order[], power: number): boolean =>
      orders.some(
        (other) =>
          other.alphas === order.alphas &&
          other.alpha === order.alpha &&
          other.contribution === order.contribution &&
          other[LOGARITHMS[factor]] >= power,
      );
    const name = describeOrder(order);
    if (!has(this.grid.orders, 1)) {
      verdict.refusal ??=
        `the grid has the order ${name} without its logarithm of ${factor}, so the result would be wrong. ` +
        `Leave ${factor} at 1, select LO alone, or take a grid that stores the logarithms`;
    } else if (!has(this.filled, 1) || (this.bringsLogarithm(factor, order, 2) && !has(this.filled, 2))) {
      const lacking = has(this.filled, 1) ? 'squared logarithm' : 'logarithm';
      const message = `The order ${name} has no weights for its ${lacking} of ${factor}. Unless that term vanishes, the variation of ${factor} is incomplete.`;
      verdict.warning ??= { code: 'INCOMPLETE_LOGARITHMS', message };
    }
  }
}
