/** The range of the nodes that carry weights, for each bin and, in the last place, for all bins together. */
export class Extent {
  readonly xMin: Float64Array;
  readonly xMax: Float64Array;
  readonly mu2Min: Float64Array;
  readonly mu2Max: Float64Array;

  constructor(readonly all: number) {
    [this.xMin, this.xMax, this.mu2Min, this.mu2Max] = [Infinity, 0, Infinity, 0].map((start) =>
      new Float64Array(all + 1).fill(start),
    );
  }

  include(bin: number, mu2: number, xMin: number, xMax: number): void {
    this.widen(bin, mu2, xMin, xMax);
    this.widen(this.all, mu2, xMin, xMax);
  }

  /** Takes in the bins of another, from its bin `first` on. */
  merge(other: Extent, first = 0): void {
    for (let bin = 0, from = first; bin < this.all; bin++, from++) {
      if (other.mu2Max[from] === 0) continue;
      for (const mu2 of [other.mu2Min[from], other.mu2Max[from]])
        this.include(bin, mu2, other.xMin[from], other.xMax[from]);
    }
  }

  private widen(place: number, mu2: number, xMin: number, xMax: number): void {
    this.xMin[place] = Math.min(this.xMin[place], xMin);
    this.xMax[place] = Math.max(this.xMax[place], xMax);
    this.mu2Min[place] = Math.min(this.mu2Min[place], mu2);
    this.mu2Max[place] = Math.max(this.mu2Max[place], mu2);
  }
}

/** Where a plan asks for the densities of each convolution, and for αs. */
export class Extents {
  readonly densities: readonly Extent[];
  readonly coupling: Extent;

  constructor(bins: number, convolutions: number) {
    this.densities = Array.from({ length: convolutions }, () => new Extent(bins));
    this.coupling = new Extent(bins);
  }

  merge(other: Extents, first = 0): this {
    for (const [k, extent] of this.densities.entries()) extent.merge(other.densities[k], first);
    this.coupling.merge(other.coupling, first);
    return this;
  }
}
