import type { DirectSum, Estimate, GridHeader } from '../grid.js';

/** Where the bins, orders and channels of one grid lie in a merge, and the weight of each of its (order, bin) pairs. */
export interface Placing {
  readonly bins: readonly number[];
  readonly orders: readonly number[];
  readonly channels: readonly number[];
  readonly weightOf: (order: number, bin: number) => number;
}

/** Weighted sums of values and of squared errors, by the id of a bin, for the orders that share one divisor. */
class Row {
  readonly values: number[] = [];
  readonly variances: number[] = [];
  readonly lost: number[] = [];

  constructor(
    readonly orders: readonly number[],
    readonly channel = 0,
  ) {}

  add(
    { values, errors }: Estimate,
    lost: readonly number[],
    bins: readonly number[],
    weightOf: (bin: number) => number,
  ): void {
    for (const [bin, id] of bins.entries()) {
      const weight = weightOf(bin);
      this.values[id] = (this.values[id] ?? 0) + weight * values[bin];
      this.variances[id] = (this.variances[id] ?? 0) + (weight * errors[bin]) ** 2;
      this.lost[id] = (this.lost[id] ?? 0) + weight * (lost[bin] ?? 0);
    }
  }
}

/**
 * The direct sum of a merge. The grids count as independent samples. There is none if a grid lacks its own, if their
 * PDFs differ, or if the orders of one grid get different weights, for the error of its total then is unknown.
 */
export class DirectSums {
  private pdf: string | undefined;
  private whole = true;
  private withTerms = true;
  private readonly totals = new Map<string, Row>();
  private readonly terms = new Map<string, Row>();

  add({ directSum: sum }: GridHeader, { bins, orders, channels, weightOf }: Placing): void {
    this.pdf ??= sum?.pdf;
    this.whole &&=
      sum?.pdf === this.pdf &&
      orders.every((_, order) => bins.every((_, bin) => weightOf(order, bin) === weightOf(0, bin)));
    if (sum === undefined || !this.whole) {
      this.whole = false;
      return;
    }
    const rowOf = (rows: Map<string, Row>, ids: readonly number[], channel?: number): Row => {
      const key = `${ids} ${channel}`;
      return rows.get(key) ?? (rows.set(key, new Row(ids, channel)).get(key) as Row);
    };
    rowOf(this.totals, orders).add(sum, sum.lost, bins, (bin) => weightOf(0, bin));
    this.withTerms &&= sum.terms.length > 0;
    for (const term of sum.terms)
      rowOf(this.terms, [orders[term.order]], channels[term.channel]).add(term, [], bins, (bin) => weightOf(0, bin));
  }

  /** `bins` lists ids in the order of the result; `orders` and `channels` give the place of each id; `weightOf` takes ids. */
  result({ bins, orders, channels, weightOf }: Placing): DirectSum | undefined {
    const totals = [...this.totals.values()];
    const isEven = (row: Row): boolean =>
      bins.every(
        (bin) =>
          !(bin in row.values) || row.orders.every((order) => weightOf(order, bin) === weightOf(row.orders[0], bin)),
      );
    if (!this.whole || this.pdf === undefined || !totals.every(isEven)) return undefined;
    const summed = (rows: readonly Row[], name: 'values' | 'variances' | 'lost', power = 1): number[] =>
      bins.map((bin) =>
        rows.reduce((sum, row) => sum + (row[name][bin] ?? 0) * weightOf(row.orders[0], bin) ** power, 0),
      );
    const estimate = (rows: readonly Row[]): Estimate => ({
      values: summed(rows, 'values'),
      errors: summed(rows, 'variances', 2).map(Math.sqrt),
    });
    const terms = [...(this.withTerms ? this.terms.values() : [])].map((row) => ({
      order: orders[row.orders[0]],
      channel: channels[row.channel],
      ...estimate([row]),
    }));
    return {
      pdf: this.pdf,
      ...estimate(totals),
      lost: summed(totals, 'lost'),
      terms: terms.sort((a, b) => a.order - b.order || a.channel - b.channel),
    };
  }
}
