import { invalidArgument } from '../errors.js';
import { lastAtOrBelow } from '../numerics/search.js';
import { quote } from '../wording.js';
import type { Bin } from './grid.js';

/** Bins, or the ascending edges of one-dimensional bins that are divided by their widths. */
export type BinsInput = readonly Bin[] | readonly number[] | Float64Array;

export function toBins(input: BinsInput): Bin[] {
  if (typeof input[0] !== 'number') return [...(input as readonly Bin[])];
  const edges = [...(input as readonly number[])];
  if (edges.length < 2 || !edges.every((edge, k) => Number.isFinite(edge) && (k === 0 || edge > edges[k - 1]))) {
    throw invalidArgument(`Bin edges must be two or more finite numbers that rise, not ${quote(edges)}.`);
  }
  return edges.slice(1).map((high, k) => ({ limits: [[edges[k], high]], normalisation: high - edges[k] }));
}

function holds(low: number, high: number, value: number): boolean {
  return value === low || (value > low && value < high);
}

function overlap(a: Bin, b: Bin): boolean {
  return a.limits.every((limits, d) => holds(...limits, b.limits[d][0]) || holds(...b.limits[d], limits[0]));
}

/** Finds the bin of an observable. A bin holds [low, high), and a point holds just its value. */
export class BinFinder {
  /** Bins by their lower edge in the first dimension. */
  private readonly sorted: number[];
  private readonly lows: Float64Array;
  /** [place in `sorted`][dimension][low, high]. */
  private readonly limits: Float64Array;
  /** The largest upper edge up to each place of `sorted`, which ends a search downwards. */
  private readonly reach: Float64Array;

  constructor(bins: readonly Bin[]) {
    this.sorted = bins.map((_, index) => index).sort((a, b) => bins[a].limits[0][0] - bins[b].limits[0][0]);
    this.lows = Float64Array.from(this.sorted, (index) => bins[index].limits[0][0]);
    this.limits = Float64Array.from(this.sorted.flatMap((index) => bins[index].limits.flat()));
    this.reach = new Float64Array(bins.length);
    this.sorted.forEach((index, k) => {
      for (let j = k - 1; j >= 0 && this.reach[j] >= this.lows[k]; j--) {
        if (!overlap(bins[index], bins[this.sorted[j]])) continue;
        throw invalidArgument(
          `Bins ${this.sorted[j]} and ${index} overlap, so an observable has no one bin. Fill by bin index.`,
        );
      }
      this.reach[k] = Math.max(bins[index].limits[0][1], k > 0 ? this.reach[k - 1] : -Infinity);
    });
  }

  /** The index of the bin, or undefined outside all bins. */
  find(observable: Float64Array): number | undefined {
    const { limits, reach } = this;
    const dimensions = observable.length;
    for (let k = lastAtOrBelow(this.lows, observable[0]); k >= 0 && reach[k] >= observable[0]; k--) {
      let d = 0;
      for (let at = 2 * dimensions * k; d < dimensions && holds(limits[at], limits[at + 1], observable[d]); at += 2)
        d++;
      if (d === dimensions) return this.sorted[k];
    }
    return undefined;
  }
}
