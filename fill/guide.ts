import type { GridHeader } from '../src/grid/grid.js';
import type { Vegas } from '../src/numerics/vegas.js';
import type { PdfInput } from '../src/pdf/beams.js';
import { Intake } from './intake.js';
import { Integrand } from './integrand.js';

/** Sums the terms of an event in each bin with the reference PDF, which is what VEGAS adapts to. */
export class Guide extends Intake {
  private readonly totals: Float64Array;
  private readonly touched: number[] = [];
  private readonly integrand: Integrand;

  constructor(header: GridHeader, pdf: PdfInput) {
    super(header);
    this.integrand = new Integrand(header, pdf);
    this.totals = new Float64Array(header.bins.length);
  }

  protected accept(bin: number | undefined, order: number, channel: number, weight: number): void {
    if (bin === undefined || !this.integrand.counts[order]) return;
    if (this.totals[bin] === 0) this.touched.push(bin);
    this.totals[bin] += weight * this.integrand.at(order, channel, this.point);
  }

  endEvent(vegas: Vegas): void {
    for (let bin = this.touched.pop(); bin !== undefined; bin = this.touched.pop()) {
      vegas.record(bin, this.totals[bin]);
      this.totals[bin] = 0;
    }
  }
}
