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

/** Whether two bins share a point. With `slack`, ranges that cross by less than this share of their ends only touch. */
function overlap(a: Bin, b: Bin, slack = 0): boolean {
  return a.limits.every(([low, high], d) => {
    const [from, to] = b.limits[d];
    if (low === high || from === to) return holds(low, high, from) || holds(from, to, low);
    const [start, end] = [Math.max(low, from), Math.min(high, to)];
    return end - start > slack * Math.abs(end);
  });
}

/** The pairs of bins that share more than an edge. */
export function* overlappingPairs(bins: readonly Bin[]): Generator<[number, number], void> {
  const sorted = [...bins.keys()].sort((a, b) => bins[a].limits[0][0] - bins[b].limits[0][0]);
  for (const [k, a] of sorted.entries()) {
    for (let j = k + 1; j < sorted.length && bins[sorted[j]].limits[0][0] <= bins[a].limits[0][1]; j++)
      if (overlap(bins[a], bins[sorted[j]], 1e-10)) yield [a, sorted[j]];
  }
}

/** Equal for bins of different grids that have the same limits, to rounding. Limits that come again are counted. */
export function binKeys(bins: readonly Bin[]): string[] {
  const seen = new Map<string, number>();
  return bins.map(({ limits }) => {
    const key = String(limits.flat().map((end) => Number(end.toPrecision(11))));
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return `${key} ${seen.get(key)}`;
  });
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
