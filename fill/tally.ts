/** How the error of a sample is taken. By default it is the root of the sum of squares, as in a histogram. */
export interface SampleOptions {
  /** The number of points that were drawn, also those that gave no fill. It makes the error that of a mean. */
  readonly trials?: number;
  /** The points are those of a fixed rule, and have no statistical error. */
  readonly exact?: boolean;
}

/** Many Monte Carlo sums with their errors. The terms of an event cancel, so they are added before they are squared. */
export class Tally {
  /** Of the samples that have ended. */
  readonly sums: Float64Array;
  readonly variances: Float64Array;
  /** Of the open sample, without its open event. */
  private readonly openSums: Float64Array;
  private readonly openSquares: Float64Array;
  private readonly event: Float64Array;
  private readonly touched: number[] = [];
  private touchedCount = 0;

  constructor(size: number) {
    [this.sums, this.variances, this.openSums, this.openSquares, this.event] = Array.from(
      { length: 5 },
      () => new Float64Array(size),
    );
  }

  add(index: number, value: number): void {
    if (this.event[index] === 0) this.touched[this.touchedCount++] = index;
    this.event[index] += value;
  }

  /** Adds the result of an earlier, independent sample. */
  addSample(index: number, value: number, error: number): void {
    this.sums[index] += value;
    this.variances[index] += error * error;
  }

  /** Adds the ended samples of another tally. */
  addSamples(sums: Float64Array, variances: Float64Array): void {
    for (let index = 0; index < sums.length; index++) {
      this.sums[index] += sums[index];
      this.variances[index] += variances[index];
    }
  }

  endEvent(): void {
    for (let k = 0; k < this.touchedCount; k++) {
      const index = this.touched[k];
      const value = this.event[index];
      this.openSums[index] += value;
      this.openSquares[index] += value * value;
      this.event[index] = 0;
    }
    this.touchedCount = 0;
  }

  endSample({ trials = 0, exact = false }: SampleOptions): void {
    this.endEvent();
    for (let index = 0; index < this.sums.length; index++) {
      const [sum, squares] = [this.openSums[index], this.openSquares[index]];
      const variance = trials > 1 ? Math.max(0, trials * squares - sum * sum) / (trials - 1) : squares;
      this.sums[index] += sum;
      if (!exact) this.variances[index] += variance;
    }
    this.openSums.fill(0);
    this.openSquares.fill(0);
  }

  scale(factor: number): void {
    for (let index = 0; index < this.sums.length; index++) {
      this.sums[index] *= factor;
      this.openSums[index] *= factor;
      this.event[index] *= factor;
      this.variances[index] *= factor * factor;
      this.openSquares[index] *= factor * factor;
    }
  }

  value(index: number): number {
    return this.sums[index] + this.openSums[index] + this.event[index];
  }

  error(index: number): number {
    return Math.sqrt(this.variances[index] + this.openSquares[index] + this.event[index] ** 2);
  }
}
