import { type Estimates, estimatesOf } from '../sampling.js';

export interface WeightSummary {
  /** Of the sizes of the weights, with the zeros. */
  readonly mean: number;
  readonly rms: number;
  readonly largest: number;
  /** mean/largest: the share of the draws that unweighting keeps. */
  readonly efficiency: number;
  readonly zeroShare: number;
  /** Counts of the other weights, between edges that are powers of two. */
  readonly histogram: { readonly edges: readonly number[]; readonly counts: readonly number[] };
}

/** Values and errors by bin, and their sum. */
export interface SliceResult extends Estimates {
  readonly sum: number;
  readonly sumError: number;
  readonly weights: WeightSummary;
}

/** Smaller and larger weights count in the first and the last octave. */
const OCTAVES = 128;

/** The weights that are not zero, by bin. */
export class Tally {
  /** The last entry is for all bins. */
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  private readonly octaves = new Float64Array(2 * OCTAVES);
  private size = 0;
  private largest = 0;

  constructor(private readonly bins: number) {
    this.sums = new Float64Array(bins + 1);
    this.squares = new Float64Array(bins + 1);
  }

  add(bin: number, weight: number): void {
    const size = Math.abs(weight);
    this.sums[bin] += weight;
    this.squares[bin] += weight * weight;
    this.sums[this.bins] += weight;
    this.squares[this.bins] += weight * weight;
    this.size += size;
    if (size > this.largest) this.largest = size;
    this.octaves[Math.max(0, Math.min(2 * OCTAVES - 1, OCTAVES + Math.floor(Math.log2(size))))]++;
  }

  result(draws: number): SliceResult {
    const { bins, octaves, largest } = this;
    const { values, errors } = estimatesOf(this.sums, this.squares, draws);
    const first = octaves.findIndex((count) => count > 0);
    const counts = first < 0 ? [] : [...octaves.subarray(first, octaves.findLastIndex((count) => count > 0) + 1)];
    const edges = first < 0 ? [] : [...counts, 0].map((_, k) => 2 ** (first + k - OCTAVES));
    const mean = this.size / draws;
    return {
      values: values.slice(0, bins),
      errors: errors.slice(0, bins),
      sum: values[bins],
      sumError: errors[bins],
      weights: {
        mean,
        rms: Math.sqrt(this.squares[bins] / draws),
        largest,
        efficiency: largest > 0 ? mean / largest : 0,
        zeroShare: 1 - counts.reduce((sum, count) => sum + count, 0) / draws,
        histogram: { edges, counts },
      },
    };
  }
}
