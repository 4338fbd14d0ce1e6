import { UnsupportedError } from '../src/errors.js';
import { type Grid, isFragmentation, type Order } from '../src/grid/grid.js';
import { renormalisationSources } from '../src/grid/logarithms.js';
import { sameNode } from '../src/grid/maps.js';
import { countsAt, describeOrder, isCentral, sameTerm } from '../src/grid/orders.js';
import type { Warning } from '../src/warnings.js';
import type { ScalePoint } from './scale-points.js';

const LOGARITHMS = { xiR: 'logXiR', xiF: 'logXiF', xiA: 'logXiA' } as const;
export type Factor = keyof typeof LOGARITHMS;
const FACTORS = Object.keys(LOGARITHMS) as Factor[];

/** What a variation of one factor meets. */
interface Verdict {
  refusal?: string;
  warning?: Warning;
}

function refuse(subject: string, reason: string): never {
  throw new UnsupportedError('SCALE_VARIATION', `${subject} is refused: ${reason}.`);
}

/** Knows which scale variations the selected orders of a grid can give rightly. */
export class VariationRules {
  private readonly verdicts: Record<Factor, Verdict> = { xiR: {}, xiF: {}, xiA: {} };
  /** For each term that has tables for fixed ξF in place of logarithms, these tables. */
  private readonly tabled: (readonly Order[])[];
  /** The tables that hold only with ξR = ξF. */
  private readonly tied: readonly Order[];
  private readonly filled: readonly Order[];

  /** `redefined` names the scales whose form the caller has chosen, which needs the same logarithms as a factor. */
  constructor(
    private readonly grid: Grid,
    selected: readonly number[],
    private readonly redefined: readonly Factor[],
  ) {
    const withWeights = new Set(grid.blocks.map((block) => block.order));
    this.filled = grid.orders.filter((_, index) => withWeights.has(index));
    const chosen = selected.map((index) => grid.orders[index]);
    const derived = [...renormalisationSources(grid).keys()].map((index) => grid.orders[index]);
    const tables = chosen.filter((order) => order.onlyAtXiF !== undefined);
    this.tabled = [];
    for (const order of tables)
      if (!this.tabled.some(([other]) => sameTerm(order, other)))
        this.tabled.push(tables.filter((other) => sameTerm(order, other)));
    this.tied = tables.filter(
      (order) =>
        order.alphas > 1 &&
        !derived.includes(order) &&
        !grid.orders.some((other) => sameTerm(order, other) && other.logXiR > 0),
    );
    for (const factor of FACTORS) {
      const verdict = this.verdicts[factor];
      if (grid.fkTable)
        verdict.refusal =
          'the grid is an FK table, whose scales are fixed in its weights. Vary the grid that it was made from';
      else if (grid.scales.frozen?.some((name) => name === factor))
        verdict.refusal =
          'a convolution at that scale was integrated out of the grid. Vary the grid that it was made from';
      const examined =
        factor === 'xiR' ? chosen.filter((order) => order.onlyAtXiF === undefined && !derived.includes(order)) : chosen;
      for (const order of examined) if (isCentral(order) && this.filled.includes(order)) this.examine(factor, order);
    }
  }

  /** Throws for a point that would give a wrong number, and adds to `warnings` for one that may. */
  check(point: ScalePoint, warnings: Set<Warning>): void {
    for (const factor of FACTORS) {
      if (point[factor] === 1 && !this.redefined.includes(factor)) continue;
      const { refusal, warning } = this.verdicts[factor];
      if (refusal !== undefined)
        refuse(
          point[factor] === 1 ? `Another form of ${factor.replace('xi', 'mu')}` : `${factor} = ${point[factor]}`,
          refusal,
        );
      if (warning !== undefined) warnings.add(warning);
    }
    for (const tables of this.tabled) {
      if (tables.some((order) => countsAt(order, point.xiF))) continue;
      const stored = [...new Set(tables.map((order) => order.onlyAtXiF))].join(', ');
      const name = describeOrder({ ...tables[0], onlyAtXiF: undefined });
      refuse(
        `xiF = ${point.xiF}`,
        `the grid has tables of the order ${name} only for xiF = ${stored}. Choose one of these`,
      );
    }
    if (this.tied.length > 0 && !sameNode(point.xiR, point.xiF)) {
      const name = describeOrder({ ...this.tied[0], onlyAtXiF: undefined });
      refuse(
        `xiR = ${point.xiR} with xiF = ${point.xiF}`,
        `the grid has the order ${name} only for xiR = xiF. Give equal factors, or leave that order out`,
      );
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
      orders.some((other) => sameTerm(order, other) && other[LOGARITHMS[factor]] >= power);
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
